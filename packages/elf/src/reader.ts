/** The bytes do not say what their format demands. Whoever catches this knows which part of the file it was. */
export class Malformed extends Error {
  override readonly name = 'Malformed';
}

const utf8 = new TextDecoder();

/** A cursor over little-endian bytes. It never reads past their end. */
export class Reader {
  constructor(
    readonly bytes: Uint8Array,
    public offset = 0,
  ) {}

  get atEnd(): boolean {
    return this.offset >= this.bytes.length;
  }

  u8(): number {
    const byte = this.bytes[this.offset++];
    if (byte === undefined) throw new Malformed('it ends too soon');
    return byte;
  }

  i8(): number {
    return (this.u8() << 24) >> 24;
  }

  u16(): number {
    return this.u8() | (this.u8() << 8);
  }

  u32(): number {
    return (this.u16() | (this.u16() << 16)) >>> 0;
  }

  /** Exact up to 2 ** 53. */
  unsigned(sizeBytes: number): number {
    return this.take(sizeBytes).reduceRight((value, byte) => value * 256 + byte, 0);
  }

  uleb(): number {
    let byte = this.u8();
    let value = byte & 0x7f;
    for (let scale = 0x80; byte & 0x80; scale *= 0x80) {
      if (scale > 2 ** 70) throw new Malformed('a number has no end');
      byte = this.u8();
      value += (byte & 0x7f) * scale;
    }
    return value;
  }

  sleb(): number {
    const start = this.offset;
    this.uleb();
    // From the top, so that a small negative number in many bytes stays exact.
    let value = ((this.bytes[this.offset - 1] ?? 0) << 25) >> 25;
    for (let at = this.offset - 2; at >= start; at--) value = value * 0x80 + ((this.bytes[at] ?? 0) & 0x7f);
    return value;
  }

  skip(count: number): void {
    if (count < 0 || this.offset + count > this.bytes.length) throw new Malformed('it ends too soon');
    this.offset += count;
  }

  take(count: number): Uint8Array {
    this.skip(count);
    return this.bytes.subarray(this.offset - count, this.offset);
  }

  /** A reader of the next `count` bytes alone, which counts offsets as this one does. */
  part(count: number): Reader {
    this.skip(count);
    return new Reader(this.bytes.subarray(0, this.offset), this.offset - count);
  }

  skipString(): void {
    const end = this.bytes.indexOf(0, this.offset);
    if (end < 0) throw new Malformed('a string has no end');
    this.offset = end + 1;
  }

  string(): string {
    const start = this.offset;
    this.skipString();
    return stringAt(this.bytes, start);
  }
}

/** Longer strings are cut, since a damaged table could give one huge string to each of its entries. */
const MOST_STRING_BYTES = 8192;

export function stringAt(table: Uint8Array, offset: number, mostBytes = MOST_STRING_BYTES): string {
  if (offset >= table.length) throw new Malformed('a string lies outside its table');
  const end = Math.min(table.length, offset + mostBytes);
  let nul = offset;
  while (nul < end && table[nul] !== 0) nul++;
  return utf8.decode(table.subarray(offset, nul));
}
