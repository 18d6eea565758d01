import type { Address } from '@rtos/core';
import type { Machine } from '../machine/machine';

interface Instruction {
  readonly column: number;
  readonly isTest: boolean;
}

/** Those of the function at `pc` that come from the same line as the one there. */
export function instructionsOnLine({ elf, memory }: Machine, pc: Address): Instruction[] {
  const [code, place] = [elf.symbols.functionAt(pc), elf.debug.lineAt(pc)];
  const found: Instruction[] = [];
  for (let address = code?.address ?? 0; code && place && address < code.address + code.sizeBytes; address += 2) {
    const { file, line, column = 0 } = elf.debug.lineAt(address) ?? {};
    if (line !== place.line || file !== place.file || elf.symbols.isData(address)) continue;
    const halfword = memory.read(address, 2);
    found.push({ column, isTest: (halfword >= 0xd000 && halfword < 0xde00) || (halfword & 0xf500) === 0xb100 });
  }
  return found;
}

export const hasTest = (line: readonly Instruction[]): boolean => line.some(({ isTest }) => isTest);

/** All that a macro expands to has the column of its name. */
export const isOneMacro = (line: readonly Instruction[]): boolean =>
  hasTest(line) && line.every(({ column }) => column > 0 && column === line[0]?.column);
