import { type Address, alignDown, alignUp } from '@rtos/core';
import type { ElfFile } from '@rtos/elf';

/** Where a program starts. A chip takes this from the vector table, whatever the file's entry point says. */
export interface ResetState {
  /** Undefined for a program that expects a debugger to start it. */
  readonly vectorTable: Address | undefined;
  readonly stackTop: Address;
  /** With its Thumb bit. */
  readonly resetHandler: Address;
}

const TABLE_NAMES = [
  ...['g_pfnVectors', '__Vectors', '__vector_table', '__isr_vector', '__vectors', 'exception_table'],
  ...['vector_table', 'isr_vector', '_vectors', '__VECTOR_TABLE'],
];
const TABLE_ALIGNMENT = 128;
/** Boot headers and second-stage loaders come before the table in some images. */
const LONGEST_PREAMBLE_BYTES = 0x1_0000;
const DEFAULT_STACK_TOP: Address = 0x2010_0000;

export function resetStateOf(elf: ElfFile): ResetState {
  for (const address of candidates(elf)) {
    const [stack, resetHandler] = [loadedWord(elf, address), loadedWord(elf, address + 4)];
    if (stack && stack >= 0x100 && stack < 0xe000_0000 && resetHandler && isCode(elf, resetHandler))
      return { vectorTable: address, stackTop: alignDown(stack, 4), resetHandler };
  }
  return { vectorTable: undefined, stackTop: DEFAULT_STACK_TOP, resetHandler: elf.entry + 1 };
}

/** A word as it is before any code has run. */
function loadedWord({ segments }: ElfFile, address: Address): number | undefined {
  for (const { loadAddress, bytes } of segments) {
    const offset = address - loadAddress;
    if (offset >= 0 && offset + 4 <= bytes.length)
      return new DataView(bytes.buffer, bytes.byteOffset).getUint32(offset, true);
  }
  return undefined;
}

function isCode(elf: ElfFile, vector: Address): boolean {
  return vector % 2 === 1 && loadedWord(elf, alignDown(vector, 4)) !== undefined;
}

function* candidates(elf: ElfFile): Iterable<Address> {
  for (const name of TABLE_NAMES) {
    const symbol = elf.symbols.named(name);
    if (symbol) yield symbol.address;
  }
  for (const { name, address, allocated } of elf.sections)
    if (allocated && /vector|intvec/i.test(name)) yield address;
  for (const { loadAddress, bytes } of elf.segments.toSorted((a, b) => a.loadAddress - b.loadAddress)) {
    const end = loadAddress + Math.min(bytes.length, LONGEST_PREAMBLE_BYTES);
    for (let address = alignUp(loadAddress, TABLE_ALIGNMENT); address < end; address += TABLE_ALIGNMENT)
      if (looksLikeTable(elf, address, address === loadAddress)) yield address;
  }
}

/** Its stack pointer is aligned, and it leads to the entry point, or its NMI and HardFault entries are code too. */
function looksLikeTable(elf: ElfFile, address: Address, isFirst: boolean): boolean {
  const [stack = 1, reset = 0, ...faults] = [0, 4, 8, 12].map((offset) => loadedWord(elf, address + offset));
  if (reset === elf.entry + 1 || faults.every((vector) => isCode(elf, vector ?? 0)))
    return !isCode(elf, stack);
  return isFirst && stack % 4 === 0;
}
