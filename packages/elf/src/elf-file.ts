import { InputError } from '@rtos/core';
import { type ArmAttributes, readAttributes } from './attributes';
import { readHeader, Unusable } from './header';
import { readSymbols } from './read-symbols';
import { Malformed } from './reader';
import { readSections, type Section } from './sections';
import { readSegments, type Segment } from './segments';
import { SymbolTable } from './symbols';

/** Linked firmware for a Cortex-M. It keeps views of the bytes that it was read from. */
export class ElfFile {
  /** Without the Thumb bit. A chip starts from its vector table, which may say otherwise. */
  readonly entry: number;
  readonly segments: readonly Segment[];
  readonly sections: readonly Section[];
  readonly attributes: ArmAttributes;
  readonly symbols: SymbolTable;

  /** @internal */
  constructor(readonly bytes: Uint8Array) {
    const header = readHeader(bytes);
    this.entry = header.entry - (header.entry & 1);
    this.sections = readSections(bytes, header);
    this.attributes = readAttributes(this.sections);
    this.segments = readSegments(bytes, header);
    const { symbols, mapping } = readSymbols(this.sections);
    this.symbols = new SymbolTable(symbols, mapping);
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
