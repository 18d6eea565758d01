import type { HeaderPlace, HeaderWarning } from './diagnostics';
import type { IncludeReader } from './preprocessor/includes';

export interface HeaderOptions {
  /** Names the header in messages, and is the `from` of its includes. */
  readonly path?: string;
  /** As GCC's `-D NAME=VALUE`. A name may have parameters: `{ 'KB(n)': '((n) * 1024)' }`. */
  readonly defines?: Readonly<Record<string, string | number>>;
  /** Finds included files. Without it, only the compiler's own headers are known. */
  readonly readInclude?: IncludeReader;
}

/** A setting that has no value at compile time, or none without something that is missing here. */
export interface UnresolvedSetting extends HeaderPlace {
  readonly name: string;
  /** The cause, and the `-D` option that supplies the value. */
  readonly reason: string;
  /** The names in it that nothing defines. */
  readonly missing: readonly string[];
  /** Its definition, with the known macros expanded. */
  readonly expansion: string;
}

/** FreeRTOS has no setting for its heap, but the tools of several vendors write their choice into the header. */
export interface NamedHeap extends HeaderPlace {
  /** From 1 to 5. */
  readonly scheme: number;
  /** The macro that says so. */
  readonly name: string;
}

/** What a `FreeRTOSConfig.h` says. */
export interface ConfigHeader {
  /** Each numeric `config…` and `INCLUDE_…` setting that it defines, and `__NVIC_PRIO_BITS` where known. */
  readonly values: Readonly<Record<string, number>>;
  readonly unresolved: readonly UnresolvedSetting[];
  readonly warnings: readonly HeaderWarning[];
  /** The heap that a vendor's macro chooses. */
  readonly heap?: NamedHeap;
  /** Every setting that it defines, those that hold a type, a text or code included. */
  readonly definitions: Readonly<Record<string, HeaderPlace & { readonly text: string }>>;
}

/** Where the header defines a setting, if it does. */
export function placeOf({ definitions }: ConfigHeader, name: string): HeaderPlace | undefined {
  const definition = definitions[name];
  return definition && { file: definition.file, line: definition.line };
}

/** Whether the kernel's assertions are compiled in. */
export function hasAssertions({ definitions }: ConfigHeader): boolean {
  return (definitions.configASSERT?.text ?? '') !== '';
}
