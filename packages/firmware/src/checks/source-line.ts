import type { Address } from '@rtos/core';
import type { Machine } from '../machine/machine';

/** Whether the function at `pc` has a conditional branch from the same line as the instruction there. */
export function hasTestOnItsLine({ elf, memory }: Machine, pc: Address): boolean {
  const [code, place] = [elf.symbols.functionAt(pc), elf.debug.lineAt(pc)];
  if (code === undefined || place === undefined) return false;
  for (let address = code.address; address < code.address + code.sizeBytes; address += 2) {
    const halfword = memory.read(address, 2);
    const isTest = (halfword >= 0xd000 && halfword < 0xde00) || (halfword & 0xf500) === 0xb100;
    const other = isTest && !elf.symbols.isData(address) ? elf.debug.lineAt(address) : undefined;
    if (other?.line === place.line && other.file === place.file) return true;
  }
  return false;
}

/** Whether that line is a test and a loop from one macro, all of whose code has the column of its name. */
export function isOneMacro(machine: Machine, pc: Address): boolean {
  const { debug } = machine.elf;
  const place = debug.lineAt(pc);
  if (!place?.column || !hasTestOnItsLine(machine, pc)) return false;
  return debug
    .lineRanges()
    .every(({ file, line, column }) => line !== place.line || file !== place.file || column === place.column);
}
