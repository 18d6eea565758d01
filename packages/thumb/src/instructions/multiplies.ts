import { PC } from '../layout';
import type { Instruction, Operations } from '../operations';
import { assign } from './bit-fields';
import { type Encoding, encoding, isSpOrPc, needing, unlessPc } from './encoding';
import { field } from './operands';
import { noteSaturation } from './saturating';

/** 64 bits. */
interface Long<V> {
  readonly low: V;
  readonly high: V;
}

type LongSource = <V>(m: Operations<V>) => Long<V>;

const DIVIDE_CYCLES = 7;

const widen = <V>(m: Operations<V>, low: V): Long<V> => ({
  low,
  high: m.shiftRightSigned(low, m.constant(31)),
});
const widenUnsigned = <V>(m: Operations<V>, low: V): Long<V> => ({ low, high: m.constant(0) });

function product<V>(m: Operations<V>, a: V, b: V, isSigned: boolean): Long<V> {
  return {
    low: m.multiply(a, b),
    high: isSigned ? m.multiplyHighSigned(a, b) : m.multiplyHighUnsigned(a, b),
  };
}

function sum<V>(m: Operations<V>, a: Long<V>, b: Long<V>): Long<V> {
  const low = m.add(a.low, b.low);
  return { low, high: m.add(m.add(a.high, b.high), m.lessUnsigned(low, a.low)) };
}

function difference<V>(m: Operations<V>, a: Long<V>, b: Long<V>): Long<V> {
  return {
    low: m.subtract(a.low, b.low),
    high: m.subtract(m.subtract(a.high, b.high), m.lessUnsigned(a.low, b.low)),
  };
}

const half = <V>(m: Operations<V>, n: number, isTop: number): V => field(m, m.get(n), 16 * isTop, 16, true);

function halvesProduct(n: number, nIsTop: number, s: number, sIsTop: number): LongSource {
  return (m) => widen(m, m.multiply(half(m, n, nIsTop), half(m, s, sIsTop)));
}

/** The product of the bottom halves, plus or minus that of the top ones. `exchanges` swaps those of `s`. */
function dualProduct(n: number, s: number, exchanges: number, combine: typeof sum): LongSource {
  const [bottom, top] = [halvesProduct(n, 0, s, exchanges), halvesProduct(n, 1, s, 1 - exchanges)];
  return (m) => combine(m, bottom(m), top(m));
}

type WordFields = Readonly<Record<'n' | 's' | 'a' | 'd', number>>;

/** Adds register `a`, unless it is the PC, and sets Q if the total does not fit in 32 bits. */
function accumulateWord({ n, s, a, d }: WordFields, term: LongSource): Instruction | undefined {
  return unlessPc([d, n, s], {
    effect: (m) => {
      const { low, high } = a === PC ? term(m) : sum(m, term(m), widen(m, m.get(a)));
      m.set(d, low);
      noteSaturation(m, high, widen(m, low).high);
    },
  });
}

type LongFields = Readonly<Record<'n' | 's' | 'l' | 'h', number>>;

function assignLong({ n, s, l, h }: LongFields, value: LongSource, cycles = 1): Instruction | undefined {
  if (isSpOrPc(l) || isSpOrPc(h) || l === h) return undefined;
  return unlessPc([n, s], {
    cycles,
    effect: (m) => {
      const { low, high } = value(m);
      m.set(l, low);
      m.set(h, high);
    },
  });
}

function accumulateLong(fields: LongFields, term: LongSource, cycles = 1): Instruction | undefined {
  return assignLong(fields, (m) => sum(m, { low: m.get(fields.l), high: m.get(fields.h) }, term(m)), cycles);
}

/** SMMUL, SMMLA and SMMLS keep the top word, which `r` rounds. */
function mostSignificant(
  { n, s, a, d, r }: WordFields & { readonly r: number },
  combine: typeof sum,
): Instruction | undefined {
  return unlessPc(
    [d, n, s],
    assign(d, (m) => {
      const start = { low: m.constant(r << 31), high: a === PC ? m.constant(0) : m.get(a) };
      return combine(m, start, product(m, m.get(n), m.get(s), true)).high;
    }),
  );
}

export const MULTIPLIES: readonly Encoding[] = [
  ...needing('baseline', [
    encoding('SDIV, UDIV', '1111 1011 10u1 nnnn 1111 dddd 1111 ssss', ({ u, n, d, s }) =>
      unlessPc([d, n, s], { ...assign(d, (m) => m.divide(m.get(n), m.get(s), !u)), cycles: DIVIDE_CYCLES }),
    ),
  ]),

  ...needing('main', [
    encoding('MUL', '1111 1011 0000 nnnn 1111 dddd 0000 ssss', ({ n, d, s }) =>
      unlessPc(
        [d, n, s],
        assign(d, (m) => m.multiply(m.get(n), m.get(s))),
      ),
    ),
    encoding('MLA, MLS', '1111 1011 0000 nnnn aaaa dddd 000o ssss', ({ n, a, d, o, s }, { timing }) =>
      unlessPc([d, n, s, a], {
        ...assign(d, (m) => m[o ? 'subtract' : 'add'](m.get(a), m.multiply(m.get(n), m.get(s)))),
        cycles: timing.multiplyAccumulate,
      }),
    ),
    encoding('SMULL to UMLAL', '1111 1011 1au0 nnnn llll hhhh 0000 ssss', (fields, { timing }) => {
      const term: LongSource = (m) => product(m, m.get(fields.n), m.get(fields.s), !fields.u);
      if (fields.a) return accumulateLong(fields, term, timing.longMultiplyAccumulate);
      return assignLong(fields, term, timing.longMultiply);
    }),
  ]),

  ...needing('dsp', [
    encoding('SMULxy, SMLAxy', '1111 1011 0001 nnnn aaaa dddd 00xy ssss', (fields) =>
      accumulateWord(fields, halvesProduct(fields.n, fields.x, fields.s, fields.y)),
    ),
    encoding('SMUAD, SMLAD', '1111 1011 0010 nnnn aaaa dddd 000x ssss', (fields) =>
      accumulateWord(fields, dualProduct(fields.n, fields.s, fields.x, sum)),
    ),
    encoding('SMUSD, SMLSD', '1111 1011 0100 nnnn aaaa dddd 000x ssss', (fields) =>
      accumulateWord(fields, dualProduct(fields.n, fields.s, fields.x, difference)),
    ),
    encoding('SMULWy, SMLAWy', '1111 1011 0011 nnnn aaaa dddd 000y ssss', (fields) =>
      accumulateWord(fields, (m) => {
        const scaled = m.shiftLeft(half(m, fields.s, fields.y), m.constant(16));
        return widen(m, m.multiplyHighSigned(m.get(fields.n), scaled));
      }),
    ),
    encoding('SMMUL, SMMLA', '1111 1011 0101 nnnn aaaa dddd 000r ssss', (fields) =>
      mostSignificant(fields, sum),
    ),
    encoding('SMMLS', '1111 1011 0110 nnnn aaaa dddd 000r ssss', (fields) =>
      unlessPc([fields.a], mostSignificant(fields, difference)),
    ),
    encoding('SMLALxy', '1111 1011 1100 nnnn llll hhhh 10xy ssss', (fields) =>
      accumulateLong(fields, halvesProduct(fields.n, fields.x, fields.s, fields.y)),
    ),
    encoding('SMLALD, SMLSLD', '1111 1011 110o nnnn llll hhhh 110x ssss', (fields) =>
      accumulateLong(fields, dualProduct(fields.n, fields.s, fields.x, fields.o ? difference : sum)),
    ),
    encoding('UMAAL', '1111 1011 1110 nnnn llll hhhh 0110 ssss', (fields) =>
      assignLong(fields, (m) => {
        const addends = sum(m, widenUnsigned(m, m.get(fields.l)), widenUnsigned(m, m.get(fields.h)));
        return sum(m, product(m, m.get(fields.n), m.get(fields.s), false), addends);
      }),
    ),
  ]),
];
