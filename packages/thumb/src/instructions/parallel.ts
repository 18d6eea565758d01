// The DSP instructions that treat a register as two halfwords or four bytes.

import { GREATER_OR_EQUAL, PC } from '../layout';
import type { Instruction, Operations } from '../operations';
import { assign } from './bit-fields';
import { isNegative, isZero } from './conditions';
import { type Encoding, encoding, needing, unlessPc } from './encoding';
import { field, pack } from './operands';
import { clamp } from './saturating';

interface Lanes {
  /** What happens in each, from the bottom. */
  readonly operators: readonly ('add' | 'subtract')[];
  /** Whether the second operand's halves change places. */
  readonly exchanges?: boolean;
}

const LANES: Readonly<Record<number, Lanes>> = {
  0b000: { operators: ['add', 'add', 'add', 'add'] },
  0b001: { operators: ['add', 'add'] },
  0b010: { operators: ['subtract', 'add'], exchanges: true },
  0b100: { operators: ['subtract', 'subtract', 'subtract', 'subtract'] },
  0b101: { operators: ['subtract', 'subtract'] },
  0b110: { operators: ['add', 'subtract'], exchanges: true },
};

const [WRAPPING, CLAMPING, HALVING] = [0, 1, 2];
const BYTES = [0, 1, 2, 3];

const byte = <V>(m: Operations<V>, n: number, index: number): V => field(m, m.get(n), 8 * index, 8);

function parallel({
  o,
  n,
  d,
  u,
  k,
  s,
}: Readonly<Record<'o' | 'n' | 'd' | 'u' | 'k' | 's', number>>): Instruction | undefined {
  const lanes = LANES[o];
  if (lanes === undefined || k > HALVING) return undefined;
  const { operators, exchanges } = lanes;
  const bits = 32 / operators.length;
  return unlessPc([d, n, s], {
    effect: (m) => {
      const second = exchanges ? m.rotateRight(m.get(s), m.constant(16)) : m.get(s);
      let flags = m.constant(0);
      const results = operators.map((operator, lane) => {
        const exact = m[operator](
          field(m, m.get(n), lane * bits, bits, !u),
          field(m, second, lane * bits, bits, !u),
        );
        if (k === CLAMPING) return clamp(m, exact, bits, !u);
        if (k === HALVING) return m.shiftRightSigned(exact, m.constant(1));
        const isGreaterOrEqual = isZero(
          m,
          m.lessSigned(exact, m.constant(u && operator === 'add' ? 1 << bits : 0)),
        );
        flags = m.or(
          flags,
          m.multiply(isGreaterOrEqual, m.constant(bits === 8 ? 1 << lane : 3 << (2 * lane))),
        );
        return exact;
      });
      m.set(d, pack(m, results));
      if (k === WRAPPING) m.set(GREATER_OR_EQUAL, flags);
    },
  });
}

export const PARALLEL: readonly Encoding[] = needing('dsp', [
  encoding('SADD8 to UHSAX', '1111 1010 1ooo nnnn 1111 dddd 0ukk ssss', parallel),
  encoding('SEL', '1111 1010 1010 nnnn 1111 dddd 1000 ssss', ({ n, d, s }) =>
    unlessPc(
      [d, n, s],
      assign(d, (m) =>
        pack(
          m,
          BYTES.map((i) => m.select(field(m, m.get(GREATER_OR_EQUAL), i, 1), byte(m, n, i), byte(m, s, i))),
        ),
      ),
    ),
  ),
  encoding('USAD8, USADA8', '1111 1011 0111 nnnn aaaa dddd 0000 ssss', ({ n, a, d, s }) =>
    unlessPc(
      [d, n, s],
      assign(d, (m) =>
        BYTES.map((i) => m.subtract(byte(m, n, i), byte(m, s, i))).reduce(
          (total, gap) => m.select(isNegative(m, gap), m.subtract(total, gap), m.add(total, gap)),
          a === PC ? m.constant(0) : m.get(a),
        ),
      ),
    ),
  ),
]);
