import type { Region } from '@rtos/core';
import { TEXT_LENGTH } from './limits';

/** Bytes that no writer gives. The message is a clause. */
export class Malformed extends Error {}

/** Reads the payload of one chunk. Every read moves on by a byte at least, or throws `Malformed`. */
export class Decoder {
  regions: readonly Region[] = [];
  regionCount: number = 0;

  private offset: number = 0;
  private readonly texts: string[] = [];

  constructor(private readonly bytes: Uint8Array) {}

  get done(): boolean {
    return this.offset >= this.bytes.length;
  }

  byte(): number {
    if (this.done) throw new Malformed('a record runs past the end of its chunk');
    return this.bytes[this.offset++] as number;
  }

  whole(): number {
    let byte = this.byte();
    if (byte < 0x80) return byte;
    let value = byte & 0x7f;
    for (let weight = 0x80; byte >= 0x80; weight *= 0x80) {
      byte = this.byte();
      value += (byte & 0x7f) * weight;
      if (weight > 2 ** 49 || value > Number.MAX_SAFE_INTEGER) throw new Malformed('a number is too large');
    }
    return value;
  }

  /** A whole number below `limit`. */
  below(limit: number): number {
    const value = this.whole();
    if (value >= limit) throw new Malformed(`${value} stands where a number below ${limit} belongs`);
    return value;
  }

  float(): number {
    const bytes = Uint8Array.from({ length: 8 }, () => this.byte());
    return new DataView(bytes.buffer).getFloat64(0, true);
  }

  text(): string {
    const known = this.below(this.texts.length + 1);
    if (known > 0) return this.texts[known - 1] as string;
    const units: string[] = [];
    for (let left = this.below(TEXT_LENGTH + 1); left > 0; left--)
      units.push(String.fromCharCode(this.below(0x10000)));
    const text = units.join('');
    this.texts.push(text);
    return text;
  }
}
