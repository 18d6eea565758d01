import type { ElfFile } from '@rtos/elf';

/** Symbols whose value is the size, from the linker scripts of ST, NXP, Microchip and CMSIS. */
const SIZES = ['_Min_Stack_Size', '_StackSize', '__stack_size__', 'STACK_SIZE', '__STACK_SIZE'];
const BOUNDS = [
  ['CSTACK$$Base', 'CSTACK$$Limit'],
  ['Stack_Mem', '__initial_sp'],
  ['__StackBottom', '__StackTop'],
  ['__StackLimit', '__StackTop'],
  ['_vStackBase', '_vStackTop'],
  ['_sstack', '_estack'],
] as const;

/** What the linker was told to keep for the main stack, if the file says. */
export function mainStackBytesOf({ symbols }: ElfFile): number | undefined {
  const valueOf = (name: string): number => symbols.named(name)?.address ?? NaN;
  return [...SIZES.map(valueOf), ...BOUNDS.map(([low, high]) => valueOf(high) - valueOf(low))].find(
    (bytes) => bytes > 0,
  );
}
