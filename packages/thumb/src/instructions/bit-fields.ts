import { PC } from '../layout';
import type { Instruction, Operations, Source } from '../operations';
import { type Encoding, encoding, needing, unlessPc } from './encoding';
import { ASR, field, immediate, LSL, pack, register, shiftedByImmediate } from './operands';

export function assign(d: number, value: Source): Instruction {
  return { effect: (m) => m.set(d, value(m)) };
}

/** The bits of `mask` from `inside`, and the others from `outside`. */
function blend<V>(m: Operations<V>, mask: number, inside: V, outside: V): V {
  return m.or(m.and(inside, m.constant(mask)), m.and(outside, m.constant(~mask)));
}

/** Swaps each group of `bits` bits with its neighbour. */
function swapGroups<V>(m: Operations<V>, value: V, bits: number): V {
  const lowGroups = (0xffffffff / (2 ** bits + 1)) | 0;
  return blend(m, lowGroups, m.shiftRight(value, m.constant(bits)), m.shiftLeft(value, m.constant(bits)));
}

/** The groups that REV, REV16, RBIT and REVSH swap. */
const REVERSALS = [[8, 16], [8], [1, 2, 4, 8, 16], [8]];
const [RBIT, REVSH] = [2, 3];

function reverse(opcode: number, d: number, s: number): Instruction {
  const groups = REVERSALS[opcode] ?? [];
  return assign(d, (m) => {
    const reversed = groups.reduce((value, bits) => swapGroups(m, value, bits), m.get(s));
    return opcode === REVSH ? field(m, reversed, 0, 16, true) : reversed;
  });
}

/** The PC, as the register to add to, stands for none. */
const addendOf = (n: number): Source => (n === PC ? immediate(0) : register(n));

function extend({
  b,
  u,
  n,
  d,
  r,
  s,
}: Readonly<Record<'b' | 'u' | 'n' | 'd' | 'r' | 's', number>>): Instruction {
  const addend = addendOf(n);
  return assign(d, (m) =>
    m.add(addend(m), field(m, m.rotateRight(m.get(s), m.constant(8 * r)), 0, b ? 8 : 16, !u)),
  );
}

export const BIT_FIELDS: readonly Encoding[] = [
  encoding('SXTH to UXTB', '1011 0010 ubss sddd', (fields) => extend({ ...fields, n: PC, r: 0 })),
  encoding('REV, REV16, REVSH', '1011 1010 ooss sddd', ({ o, s, d }) =>
    o === RBIT ? undefined : reverse(o, d, s),
  ),

  ...needing('main', [
    encoding('SXTH.W to UXTAB', '1111 1010 0b0u nnnn 1111 dddd 10rr ssss', (fields, { features }) =>
      fields.n === PC || features.dsp ? unlessPc([fields.d, fields.s], extend(fields)) : undefined,
    ),
    encoding('REV.W to RBIT', '1111 1010 1001 nnnn 1111 dddd 10oo ssss', ({ n, d, o, s }) =>
      n === s ? unlessPc([d, s], reverse(o, d, s)) : undefined,
    ),
    encoding('CLZ', '1111 1010 1011 nnnn 1111 dddd 1000 ssss', ({ n, d, s }) =>
      n === s
        ? unlessPc(
            [d, s],
            assign(d, (m) => m.countLeadingZeros(m.get(s))),
          )
        : undefined,
    ),
    encoding('SBFX, UBFX', '1111 0011 u100 nnnn 0iii dddd ii0w wwww', ({ u, n, i, d, w }) =>
      i + w > 31
        ? undefined
        : unlessPc(
            [d, n],
            assign(d, (m) => field(m, m.get(n), i, w + 1, !u)),
          ),
    ),
    encoding('BFI, BFC', '1111 0011 0110 nnnn 0iii dddd ii0h hhhh', ({ n, i, d, h }) => {
      if (h < i || d === PC) return undefined;
      const [source, mask] = [addendOf(n), (-1 >>> (31 - h)) & (-1 << i)];
      return assign(d, (m) => blend(m, mask, m.shiftLeft(source(m), m.constant(i)), m.get(d)));
    }),
  ]),

  ...needing('dsp', [
    encoding('SXTB16 to UXTAB16', '1111 1010 001u nnnn 1111 dddd 10rr ssss', ({ u, n, d, r, s }) => {
      const addend = addendOf(n);
      const sums: Source = (m) => {
        const bytes = m.rotateRight(m.get(s), m.constant(8 * r));
        return pack(
          m,
          [0, 16].map((bit) => m.add(field(m, addend(m), bit, 16), field(m, bytes, bit, 8, !u))),
        );
      };
      return unlessPc([d, s], assign(d, sums));
    }),
    encoding('PKHBT, PKHTB', '1110 1010 1100 nnnn 0iii dddd iit0 ssss', ({ n, i, d, t, s }) => {
      const shifted = shiftedByImmediate(s, t ? ASR : LSL, i).value;
      return unlessPc(
        [d, n, s],
        assign(d, (m) => blend(m, t ? 0xffff : ~0xffff, shifted(m), m.get(n))),
      );
    }),
  ]),
];
