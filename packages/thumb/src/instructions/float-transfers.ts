import { FPSCR_WRITABLE } from '../float/fpscr';
import {
  CARRY,
  FPSCR,
  NEGATIVE,
  NOT_ZERO,
  OVERFLOW,
  OVERFLOW_SIGN,
  PC,
  S0,
  SP,
  STATE_WORDS,
} from '../layout';
import type { Instruction } from '../operations';
import { type Encoding, encoding, isSpOrPc, needing } from './encoding';
import { DOUBLES, SINGLES, withFpu, wordsOf } from './float-registers';
import { transferBlock } from './multiple-transfers';
import { field, not } from './operands';

/** Between core registers and the FPU's words from `first` on. */
function move(isToCore: number, registers: readonly number[], first: number): Instruction | undefined {
  if (registers.some(isSpOrPc) || first + registers.length > STATE_WORDS) return undefined;
  if (isToCore && registers[0] === registers[1]) return undefined;
  return withFpu((m) =>
    registers.forEach((t, index) =>
      isToCore ? m.set(t, m.get(first + index)) : m.set(first + index, m.get(t)),
    ),
  );
}

const FLAGS_FROM_FPSCR = withFpu((m) => {
  const fpscr = m.get(FPSCR);
  m.set(NEGATIVE, fpscr);
  m.set(NOT_ZERO, field(m, not(m, fpscr), 30, 1));
  m.set(CARRY, field(m, fpscr, 29, 1));
  m.set(OVERFLOW, field(m, fpscr, 28, 1));
  m.set(OVERFLOW_SIGN, m.constant(0));
});

// An FPU that cannot calculate with doubles can still move them.
export const FLOAT_TRANSFERS: readonly Encoding[] = needing('fpu', [
  encoding('VLDR, VSTR', '1110 1101 uD0l nnnn dddd 101z iiii iiii', ({ u, D, l, n, d, z, i }, place) => {
    if ((z && D) || (n === PC && !l)) return undefined;
    const words = wordsOf((z ? DOUBLES : SINGLES).register(d, D));
    return withFpu(transferBlock({ isLoad: l === 1, words, n, offset: u ? 4 * i : (-4 * i) | 0 }, place), 2);
  }),
  encoding('VLDM, VSTM, VPUSH, VPOP', '1110 110p uDbl nnnn dddd 101z iiii iiii', (fields, place) => {
    const { p, u, D, b, l, n, d, z, i } = fields;
    const first = (z ? DOUBLES : SINGLES).register(d, D).word;
    const count = z ? i & ~1 : i;
    if (p === u || (p && !b) || n === PC || (z && D) || count === 0 || first + count > STATE_WORDS)
      return undefined;
    const words = Array.from({ length: count }, (_, index) => first + index);
    const size = u ? 4 * i : -4 * i;
    const block = { isLoad: l === 1, words, n, offset: Math.min(size, 0), advance: b ? size : undefined };
    return { ...withFpu(transferBlock(block, place), 1 + count), skippedCycles: 1 };
  }),
  encoding('VMOV (one word)', '1110 1110 000o nnnn tttt 1010 n001 0000', ({ o, n, t }) =>
    move(o, [t], S0 + n),
  ),
  encoding('VMOV (half a double)', '1110 1110 00ho nnnn tttt 1011 0001 0000', ({ h, o, n, t }) =>
    move(o, [t], S0 + 2 * n + h),
  ),
  encoding('VMOV (two words)', '1110 1100 010o uuuu tttt 101z 00S1 ssss', ({ o, u, t, z, S, s }) =>
    z && S ? undefined : move(o, [t, u], S0 + 2 * s + S),
  ),
  encoding('VMRS', '1110 1110 1111 0001 tttt 1010 0001 0000', ({ t }) => {
    if (t === PC) return FLAGS_FROM_FPSCR;
    return t === SP ? undefined : withFpu((m) => m.set(t, m.get(FPSCR)));
  }),
  encoding('VMSR', '1110 1110 1110 0001 tttt 1010 0001 0000', ({ t }) =>
    isSpOrPc(t) ? undefined : withFpu((m) => m.set(FPSCR, m.and(m.get(t), m.constant(FPSCR_WRITABLE)))),
  ),
]);
