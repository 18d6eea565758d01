// RFC 1950 and 1951. The platform's own decompressor is asynchronous, and this floor takes no outside library.
import { Malformed, Reader } from './reader';

/** A canonical Huffman code: how many codes each length has, and the symbols in the order of their codes. */
interface Code {
  readonly counts: Uint16Array;
  readonly symbols: readonly number[];
}

const END_OF_BLOCK = 256;
const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

class Bits {
  #held = 0;
  #count = 0;

  constructor(readonly reader: Reader) {}

  take(count: number): number {
    for (; this.#count < count; this.#count += 8) this.#held |= this.reader.u8() << this.#count;
    const value = this.#held & ((1 << count) - 1);
    this.#held >>>= count;
    this.#count -= count;
    return value;
  }

  alignToByte(): void {
    this.take(this.#count);
  }

  symbol({ counts, symbols }: Code): number {
    for (let length = 1, rank = 0, shorter = 0; length < counts.length; length++) {
      const count = counts[length] ?? 0;
      rank = rank * 2 + this.take(1);
      if (rank < count) return symbols[shorter + rank] ?? 0;
      rank -= count;
      shorter += count;
    }
    throw new Malformed('its compressed data holds an unknown code');
  }
}

export function inflate(zlib: Uint8Array, sizeBytes: number): Uint8Array {
  const bits = new Bits(new Reader(zlib, 2));
  const output = new Uint8Array(sizeBytes);
  const fixed = fixedCodes();
  let written = 0;
  const put = (byte: number | undefined): void => {
    if (byte === undefined || written === sizeBytes) throw new Malformed('its compressed data overruns');
    output[written++] = byte;
  };

  for (let last = false; !last;) {
    last = bits.take(1) === 1;
    const kind = bits.take(2);
    if (kind === 0) {
      bits.alignToByte();
      bits.reader.take(bits.reader.u32() & 0xffff).forEach(put);
      continue;
    }
    const [literals, distances] = kind === 1 ? fixed : readCodes(bits);
    for (let symbol; (symbol = bits.symbol(literals)) !== END_OF_BLOCK;) {
      if (symbol < END_OF_BLOCK) put(symbol);
      else {
        const length = symbol === 285 ? 258 : 3 + withExtraBits(bits, symbol - 257, 4);
        const distance = 1 + withExtraBits(bits, bits.symbol(distances), 2);
        for (let left = length; left > 0; left--) put(output[written - distance]);
      }
    }
  }
  if (written < sizeBytes) throw new Malformed('it ends too soon');
  return output;
}

/** Lengths and distances come in groups of symbols, and each group takes one more extra bit than the last. */
function withExtraBits(bits: Bits, symbol: number, groupSize: number): number {
  const extra = Math.floor(symbol / groupSize) - 1;
  return extra <= 0 ? symbol : ((groupSize + (symbol % groupSize)) << extra) + bits.take(extra);
}

function codeOf(lengths: readonly number[]): Code {
  const counts = new Uint16Array(16);
  for (const length of lengths) counts[length] = (counts[length] ?? 0) + 1;
  const used = [...lengths.keys()].filter((symbol) => lengths[symbol]);
  return { counts, symbols: used.sort((a, b) => (lengths[a] ?? 0) - (lengths[b] ?? 0)) };
}

function repeated(value: number, count: number): number[] {
  return new Array<number>(count).fill(value);
}

function fixedCodes(): [Code, Code] {
  const literals = [...repeated(8, 144), ...repeated(9, 112), ...repeated(7, 24), ...repeated(8, 8)];
  return [codeOf(literals), codeOf(repeated(5, 30))];
}

function readCodes(bits: Bits): [Code, Code] {
  const [literalCount, distanceCount, orderCount] = [bits.take(5) + 257, bits.take(5) + 1, bits.take(4) + 4];
  const lengthsOfLengths = repeated(0, CODE_LENGTH_ORDER.length);
  for (const symbol of CODE_LENGTH_ORDER.slice(0, orderCount)) lengthsOfLengths[symbol] = bits.take(3);

  const code = codeOf(lengthsOfLengths);
  const lengths: number[] = [];
  while (lengths.length < literalCount + distanceCount) {
    const symbol = bits.symbol(code);
    if (symbol < 16) lengths.push(symbol);
    else if (symbol === 16) lengths.push(...repeated(lengths.at(-1) ?? 0, 3 + bits.take(2)));
    else lengths.push(...repeated(0, symbol === 17 ? 3 + bits.take(3) : 11 + bits.take(7)));
  }
  return [codeOf(lengths.slice(0, literalCount)), codeOf(lengths.slice(literalCount))];
}
