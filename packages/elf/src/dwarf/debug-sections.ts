import { remember } from '../group';
import { inflate } from '../inflate';
import { ELF_LIMITS } from '../limits';
import type { AddressRange } from '../ranges';
import { Malformed, Reader, stringAt } from '../reader';
import type { Section } from '../sections';
import type { SymbolTable } from '../symbols';

export type DebugSectionName =
  | 'abbrev'
  | 'addr'
  | 'frame'
  | 'info'
  | 'line'
  | 'line_str'
  | 'loc'
  | 'loclists'
  | 'macinfo'
  | 'macro'
  | 'ranges'
  | 'rnglists'
  | 'str'
  | 'str_offsets';

const ELFCOMPRESS_ZLIB = 1;
const LONGEST_USUAL_STRING = 2048;
const BYTES_PER_RECORD = 32;

/** The `.debug_` sections, and what went wrong in reading them. Firmware runs whatever state they are in. */
export class DebugSections {
  /** The first for each section. */
  readonly problems = new Map<DebugSectionName, string>();
  readonly #contents = new Map<DebugSectionName, Uint8Array>();
  #recordsLeft: number = ELF_LIMITS.debugRecords;

  constructor(
    private readonly sections: readonly Section[],
    private readonly symbols: SymbolTable,
  ) {}

  bytes(name: DebugSectionName): Uint8Array {
    return remember(
      this.#contents,
      name,
      () => this.attempt(name, () => this.#load(name)) ?? new Uint8Array(),
    );
  }

  reader(name: DebugSectionName, offset = 0): Reader {
    return new Reader(this.bytes(name), offset);
  }

  stringAt(name: DebugSectionName, offset: number): string {
    const text = stringAt(this.bytes(name), offset);
    if (text.length > LONGEST_USUAL_STRING) this.countRecord(text.length / BYTES_PER_RECORD);
    return text;
  }

  /** Gives undefined, and notes the problem, if `read` meets bytes that make no sense. */
  attempt<T>(name: DebugSectionName, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      remember(this.problems, name, () => `Some of .debug_${name} cannot be read: ${error.message}.`);
      return undefined;
    }
  }

  /** Bounds time and memory, since a small file can point at the same bytes any number of times. */
  countRecord(weight = 1): void {
    if ((this.#recordsLeft -= weight) < 0)
      throw new Malformed(`the file goes past the limit of ${ELF_LIMITS.debugRecords} debug records`);
  }

  /** A linker that discards a function keeps its debug information, and moves it to address 0 or to the very top. */
  isLinked({ start, end }: AddressRange): boolean {
    if (end <= start || start >= 0xffff_fffe) return false;
    if (start > 1) return true;
    const last = this.symbols.functionAt(0) && this.symbols.functionAt(end - 1);
    return last !== undefined && last.address + last.sizeBytes === end;
  }

  #load(name: DebugSectionName): Uint8Array | undefined {
    const section = this.sections.find(
      (each) => each.name === `.debug_${name}` || each.name === `.zdebug_${name}`,
    );
    if (!section) return undefined;
    const header = new Reader(section.bytes);
    let sizeBytes: number;
    if (section.compressed) {
      if (header.u32() !== ELFCOMPRESS_ZLIB)
        throw new Malformed(
          'it is compressed, and not with zlib. Link with --compress-debug-sections=zlib, or none',
        );
      sizeBytes = header.u32();
    } else if (section.name.startsWith('.z')) {
      header.skip('ZLIB'.length);
      sizeBytes = header.take(8).reduce((size, byte) => size * 256 + byte, 0);
    } else return section.bytes;
    if (sizeBytes > ELF_LIMITS.inflatedBytes)
      throw new Malformed(`it inflates to more than the limit of ${ELF_LIMITS.inflatedBytes >> 20} MiB`);
    return inflate(section.bytes.subarray(12), sizeBytes);
  }
}

/** Most sections are a row of parts, each of which opens with its length. */
export function nextPart(section: Reader): Reader {
  const length = section.u32();
  if (length === 0xffff_ffff) throw new Malformed('it is 64-bit DWARF. Compile without -gdwarf64');
  return section.part(length);
}
