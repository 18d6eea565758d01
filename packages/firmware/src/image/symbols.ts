import type { ElfFile, ElfSymbol } from '@rtos/elf';

/** By its name in the source. Link-time optimisation puts a suffix after that of a `static`. */
export function symbolNamed({ symbols }: ElfFile, name: string): ElfSymbol | undefined {
  return symbols.named(name) ?? symbols.named(`${name}.lto_priv.0`);
}
