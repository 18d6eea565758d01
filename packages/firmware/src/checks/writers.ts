// Who could change a variable? Whoever can reach a function that has its address among its constants, or holds a pointer
// to it. That takes in mere readers too, and so errs towards silence.
import type { Address } from '@rtos/core';
import { contains, endOf } from '../image/memory-map';
import type { Machine } from '../machine/machine';
import type { Extent } from './names';
import { forEachWord } from './pointer-search';

/** Unless each variable has a section of its own, an optimiser reaches several from one address. */
const ANCHOR_REACH_BYTES = 1024;
const MOVW = { mask: 0x8000_fbf0, bits: 0xf240 };

export interface Mentions {
  /** The entries of the functions that have the address. */
  readonly functions: Set<Address>;
  /** A constant table has it. */
  isInTable: boolean;
}

export function mentionsOf(machine: Machine, variable: Extent): Mentions {
  const { elf, memory } = machine;
  const mentions: Mentions = { functions: new Set(), isInTable: false };
  const near = { address: variable.address - ANCHOR_REACH_BYTES, size: variable.size + ANCHOR_REACH_BYTES };
  const upperHalf = variable.address - (variable.address % 0x1_0000);
  for (const { address: start, sizeBytes: size, allocated } of elf.sections) {
    if (!allocated || memory.kindAt(start) !== 'flash') continue;
    forEachWord(machine, { address: start, size }, (word, at) => {
      const isMovw = (word & MOVW.mask) === MOVW.bits && !elf.symbols.isData(at);
      const address = isMovw ? upperHalf + immediateOf(word) : word;
      if (at % (isMovw ? 2 : 4) !== 0 || address < near.address || address >= endOf(near)) return;
      const code =
        elf.symbols.functionAt(at) ?? (elf.symbols.variableAt(at) ? undefined : functionBefore(machine, at));
      if (code === undefined) mentions.isInTable ||= contains(variable, address);
      else if (contains(variable, address) || isAnchorOf(machine, variable, address, code.address))
        mentions.functions.add(code.address);
    });
  }
  return mentions;
}

const immediateOf = (word: number): number =>
  ((word & 0xf) << 12) | ((word & 0x400) << 1) | ((word >>> 20) & 0x700) | ((word >>> 16) & 0xff);

/** Some compilers leave a function's constants out of its size. */
function functionBefore({ elf }: Machine, address: Address): { readonly address: Address } | undefined {
  for (let back = 4; back < 256 && elf.symbols.isData(address); back += 4) {
    const code = elf.symbols.functionAt(address - back);
    if (code) return code;
  }
  return undefined;
}

/** Whether the function at `code` may reach the variable from `address`, as one of the same file. */
function isAnchorOf({ elf: { debug } }: Machine, variable: Extent, address: Address, code: Address): boolean {
  const unit = debug.unitAt(code);
  if (unit?.optimisation === 'O0' || unit?.producer.includes('-fdata-sections')) return false;
  return variable.source === undefined || debug.variableAt(address)?.source?.file === variable.source.file;
}

/** The function, and all that lead to it by direct calls. */
export function callersOf({ image }: Machine, entry: Address): Set<Address> {
  const callers = new Set([entry]);
  // The set grows while it is gone through.
  for (const each of callers) for (const { from } of image.callGraph.callsOf(each)) callers.add(from.address);
  return callers;
}
