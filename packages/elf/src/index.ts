export type { ArmAttributes } from './attributes';
export type { CallSite, DebugFunction, DebugInfo } from './debug-info';
export type { CompileUnit, Optimisation } from './dwarf/compile-unit';
export type { DataType, Member } from './dwarf/data-type';
export type { LineRange, SourceLine } from './dwarf/line-table';
export type { Macro } from './dwarf/macro';
export type { Place } from './dwarf/places';
/** @internal */
export { placeWithin } from './dwarf/places';
export type { LocalVariable, Variable } from './dwarf/variables';
export { type ElfFile, readElf } from './elf-file';
export { ELF_LIMITS } from './limits';
export type { ElfSymbol } from './read-symbols';
export type { Section } from './sections';
export type { Segment } from './segments';
export type { SymbolTable } from './symbols';
export type { Frame } from './unwind/frame';
