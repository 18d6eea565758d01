import { signExtend } from '../arithmetic';
import { LR, PC } from '../layout';
import type { Instruction, Source } from '../operations';
import { ALWAYS, isZero } from './conditions';
import { type Encoding, encoding, needing, type Place, unlessPc } from './encoding';
import { registerOrPc } from './operands';

/** What refilling the pipeline adds to an instruction that writes the PC. */
export const REFILL_CYCLES = 2;

const BRANCH_CYCLES = 1 + REFILL_CYCLES;

/** Goes to `target`, whatever its bit 0 is. */
export function jumpWithinThumb(target: Source): Instruction {
  return { branch: 'jump', cycles: BRANCH_CYCLES, effect: (m) => m.branch(m.or(target(m), m.constant(1))) };
}

function jumpBy(offset: number, { pc }: Place, condition?: Source): Instruction {
  const target = (pc + offset) | 1;
  return {
    branch: 'jump',
    cycles: BRANCH_CYCLES,
    effect: (m) => m.branch(m.constant(target), condition?.(m)),
  };
}

function jumpIf(condition: number, offset: number, place: Place): Instruction | undefined {
  return condition >= ALWAYS || place.isInItBlock
    ? undefined
    : jumpBy(offset, place, (m) => m.holds(condition));
}

function call(target: Source, returnAddress: number, cycles: number): Instruction {
  return {
    branch: 'call',
    cycles,
    effect: (m) => {
      m.branch(target(m));
      m.set(LR, m.constant(returnAddress | 1));
    },
  };
}

/** The two bits below the sign are stored inverted in a forward branch. */
function longOffset(sign: number, nextTwo: number, rest: number): number {
  return signExtend((sign << 24) | ((sign ? nextTwo : nextTwo ^ 3) << 22) | (rest << 1), 25);
}

export const BRANCHES: readonly Encoding[] = [
  encoding('B<c>', '1101 cccc iiii iiii', ({ c, i }, place) => jumpIf(c, signExtend(2 * i, 9), place)),
  encoding('B', '1110 0iii iiii iiii', ({ i }, place) => jumpBy(signExtend(2 * i, 12), place)),
  encoding('BX', '0100 0111 0sss s000', ({ s }, place) => {
    const target = registerOrPc(s, place);
    return {
      branch: s === LR ? 'return' : 'jump',
      canReturnFromException: true,
      cycles: BRANCH_CYCLES,
      effect: (m) => m.branch(target(m)),
    };
  }),
  encoding('BLX', '0100 0111 1sss s000', ({ s }, { pc }) =>
    unlessPc(
      [s],
      call((m) => m.get(s), pc - 2, BRANCH_CYCLES),
    ),
  ),
  encoding('BL', '1111 0sii iiii iiii 11j1 jiii iiii iiii', ({ s, j, i }, { pc, timing }) => {
    const target = (pc + longOffset(s, j, i)) | 1;
    return call((m) => m.constant(target), pc, timing.branchWithLink);
  }),

  ...needing('baseline', [
    encoding('CBZ, CBNZ', '1011 o0i1 iiii innn', ({ o, i, n }, place) =>
      place.isInItBlock ? undefined : jumpBy(2 * i, place, (m) => (o ? m.get(n) : isZero(m, m.get(n)))),
    ),
    encoding('B.W', '1111 0sii iiii iiii 10j1 jiii iiii iiii', ({ s, j, i }, place) =>
      jumpBy(longOffset(s, j, i), place),
    ),
  ]),

  ...needing('main', [
    encoding('B<c>.W', '1111 0scc ccii iiii 10j0 kiii iiii iiii', ({ s, c, j, k, i }, place) =>
      jumpIf(c, signExtend((s << 20) | (k << 19) | (j << 18) | (i << 1), 21), place),
    ),
    encoding('TBB, TBH', '1110 1000 1101 nnnn 1111 0000 000h ssss', ({ n, h, s }, place) => {
      if (s === PC) return undefined;
      const table = registerOrPc(n, place);
      const jump = jumpWithinThumb((m) => {
        const halfwords = m.load(m.add(table(m), m.shiftLeft(m.get(s), m.constant(h))), h ? 2 : 1);
        return m.add(m.constant(place.pc), m.add(halfwords, halfwords));
      });
      return { ...jump, cycles: 2 + REFILL_CYCLES };
    }),
  ]),
];
