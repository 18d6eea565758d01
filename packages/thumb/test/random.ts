import { type CoreDescription, featuresOf, timingOf } from '../src/description';
import { Decoder, encodingsOf } from '../src/instructions/decoder';
import type { Encoding } from '../src/instructions/encoding';

export const SEED = Number(process.env.SEED ?? 1);

const EDGES = [
  0, 1, 2, 31, 32, 33, 0x7f, 0x80, 0xff, 0x100, 0x7fff, 0x8000, 0xffff, 0x7fff_ffff, 0x8000_8000, 0x8000_0000,
];
/** The top words of zeros, denormals, the least and greatest numbers, infinities and NaNs, as singles and as doubles. */
const FLOAT_EDGES = [
  0, 0, 1, 0x007f_ffff, 0x0080_0000, 0x7f7f_ffff, 0x7f80_0000, 0x7fc0_0001, 0x7f80_0001, 0x4f00_0000,
  0x4f80_0000, 0x3f00_0000, 0x477f_f000, 0x3380_0000, 0x000f_ffff, 0x0010_0000, 0x7fef_ffff, 0x7ff0_0000,
  0x7ff8_0001, 0x7ff0_0001, 0x41e0_0000, 0x3fe0_0000,
];

export class Random {
  private state: number;

  constructor(...seeds: number[]) {
    this.state = seeds.reduce((state, seed) => Math.imul(state ^ seed, 0x9e37_79b1) + 0x7f4a_7c15, 1);
  }

  word(): number {
    let x = (this.state = (this.state + 0x9e37_79b9) | 0);
    x = Math.imul(x ^ (x >>> 16), 0x21f0_aaad);
    x = Math.imul(x ^ (x >>> 15), 0x735a_2d97);
    return (x ^ (x >>> 15)) >>> 0;
  }

  below = (limit: number) => this.word() % limit;
  oneIn = (odds: number) => this.below(odds) === 0;
  pick = <T>(items: readonly T[]) => items[this.below(items.length)];

  integer(): number {
    if (this.oneIn(2)) return this.oneIn(2) ? this.word() : this.below(40);
    return (this.oneIn(3) ? -this.pick(EDGES) : this.pick(EDGES)) >>> 0;
  }

  /** Often of a middling size and with few bits, so that results are exact or ties. */
  float(): number {
    if (this.oneIn(6)) return this.integer();
    const middling = (0x3e00_0000 + this.below(0x0400_0000)) & (-1 << this.pick([0, 0, 11, 12, 18, 21]));
    return ((this.oneIn(4) ? this.pick(FLOAT_EDGES) : middling) | (this.below(2) << 31)) >>> 0;
  }

  /** Mostly as programs have it: rounding to nearest, and already inexact. */
  fpscr = () => (this.oneIn(2) ? this.pick([0, 0x10, 0x10, 0x0100_0010]) : (this.word() & 0xf7c0_0010) >>> 0);
}

/** Makes opcodes from the decoder's own table, so that none of its encodings can go untried. */
export class Opcodes {
  readonly encodings: Encoding[];
  private readonly decoder: Decoder;

  constructor(private readonly description: CoreDescription) {
    this.encodings = encodingsOf(featuresOf(description));
    this.decoder = new Decoder(featuresOf(description));
  }

  /** Nothing if the bits that were drawn are refused, or belong to another encoding. */
  draw(random: Random, encoding: Encoding, isInItBlock = false) {
    const bits = encoding.pattern.replaceAll(' ', '');
    const fields = new Map<string, number>();
    let opcode = 0;
    [...bits].reverse().forEach((letter, index) => {
      const field =
        fields.get(letter) ?? (random.oneIn(6) ? random.pick([0, 1, 2, 13, -1, -2]) : random.word());
      fields.set(letter, field >> 1);
      opcode |= ('01'.includes(letter) ? Number(letter) : field & 1) << index;
    });
    const { description } = this;
    const place = { pc: 0, isInItBlock, features: featuresOf(description), timing: timingOf(description) };
    const match = this.decoder.match(opcode, place);
    if (match?.encoding.pattern !== encoding.pattern) return undefined;
    const halfwords = bits.length === 16 ? [opcode] : [opcode >>> 16, opcode & 0xffff];
    return { opcode, halfwords, instruction: match.instruction };
  }
}
