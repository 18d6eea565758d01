import { InputError } from '@rtos/core';
import { type ArmAttributes, readAttributes } from './attributes';
import { DebugInfo } from './debug-info';
import { DebugSections } from './dwarf/debug-sections';
import type { WordReader } from './dwarf/expression';
import { readHeader, Unusable } from './header';
import { readSymbols } from './read-symbols';
import { Malformed } from './reader';
import { commentsOf, readSections, type Section } from './sections';
import { readSegments, type Segment } from './segments';
import { SymbolTable } from './symbols';
import type { Frame, Unwound } from './unwind/frame';
import { type TailCall, tailCallsIn } from './unwind/tail-calls';
import { Unwinder } from './unwind/unwinder';

/** Linked firmware for a Cortex-M. It keeps views of the bytes that it was read from. */
export class ElfFile {
  /** Without the Thumb bit. A chip starts from its vector table, which may say otherwise. */
  readonly entry: number;
  readonly segments: readonly Segment[];
  readonly sections: readonly Section[];
  readonly attributes: ArmAttributes;
  readonly symbols: SymbolTable;
  readonly #debugSections: DebugSections;
  readonly #unwinder: Unwinder;
  #debug?: DebugInfo;
  #tailCalls?: TailCall[];
  #comments?: string[];

  /** @internal */
  constructor(readonly bytes: Uint8Array) {
    const header = readHeader(bytes);
    this.entry = header.entry - (header.entry & 1);
    this.sections = readSections(bytes, header);
    this.attributes = readAttributes(this.sections);
    this.segments = readSegments(bytes, header);
    const { symbols, mapping } = readSymbols(this.sections);
    this.symbols = new SymbolTable(symbols, mapping);
    this.#debugSections = new DebugSections(this.sections, this.symbols);
    this.#unwinder = new Unwinder(this.#debugSections, this.symbols, (address, length) =>
      this.initialBytes(address, length),
    );
  }

  get debug(): DebugInfo {
    return (this.#debug ??= new DebugInfo(
      this.#debugSections,
      this.symbols,
      this.#unwinder,
      () => this.comments,
    ));
  }

  /** The strings of `.comment`: the tools' versions and, from Keil and IAR, their command lines. */
  get comments(): readonly string[] {
    return (this.#comments ??= commentsOf(this.sections));
  }

  /** The caller of the function that `frame` is in. Undefined if there is none, or if it cannot be told. */
  unwind(frame: Frame, readWord: WordReader): Unwound | undefined {
    return this.#unwinder.unwind(frame, readWord);
  }

  /** The branches by which functions leave for others, which a profile must follow as calls. */
  tailCalls(): readonly TailCall[] {
    return (this.#tailCalls ??= tailCallsIn(this.symbols, (address, length) =>
      this.initialBytes(address, length),
    ));
  }

  section(name: string): Section | undefined {
    return this.sections.find((section) => section.name === name);
  }

  /** Code, constants or initial data, by the address that they have at run time. */
  initialBytes(address: number, length: number): Uint8Array | undefined {
    for (const { runAddress, bytes } of this.segments) {
      const offset = address - runAddress;
      if (offset >= 0 && offset + length <= bytes.length) return bytes.subarray(offset, offset + length);
    }
    return undefined;
  }
}

/** Throws an `InputError` for a file that is cut short, damaged, not linked or for another processor. */
export function readElf(bytes: Uint8Array, fileName = 'The file'): ElfFile {
  try {
    // Views of Node's Buffer are slower to make than those of a plain array.
    return new ElfFile(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length));
  } catch (error) {
    if (error instanceof Unusable) throw new InputError(`${fileName} ${error.message}`);
    if (error instanceof Malformed)
      throw new InputError(`${fileName} has a damaged table: ${error.message}. Copy or build it again.`);
    throw error;
  }
}
