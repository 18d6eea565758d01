import type { ElfFile } from '@rtos/elf';
import type { MacroValues } from './from-macros';
import { found } from './origin';

const MOST_BYTES = 1 << 16;

/** What `rtos build` recorded, as lines of `NAME=NUMBER`. Undefined for anyone else's build. */
export function valuesFromBuild(elf: ElfFile): MacroValues | undefined {
  const section = elf.section('.rtos.settings');
  if (!section) return undefined;
  const lines = new TextDecoder().decode(section.bytes.subarray(0, MOST_BYTES)).matchAll(/(\w+)=#?(-?\d+)/g);
  return new Map(
    [...lines].map(([, name = '', value]) => [name, found(Number(value) >>> 0, 'build', 'rtos build')]),
  );
}
