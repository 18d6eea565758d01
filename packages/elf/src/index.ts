export type { Architecture, ArmAttributes } from './attributes';
export { type ElfFile, readElf } from './elf-file';
export { isElf } from './header';
export { ELF_LIMITS } from './limits';
export type { ElfSymbol } from './read-symbols';
export type { Section } from './sections';
export type { Segment } from './segments';
export type { SymbolTable } from './symbols';
