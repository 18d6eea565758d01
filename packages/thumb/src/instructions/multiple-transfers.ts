import { LR, PC, SP } from '../layout';
import type { Effect, Instruction } from '../operations';
import { REFILL_CYCLES } from './branches';
import { type Encoding, encoding, isSpOrPc, needing, type Place } from './encoding';
import { baseRegister } from './operands';

/** Words of the core's state, and the consecutive words of memory that they go to or come from. */
export interface Block {
  readonly isLoad: boolean;
  readonly words: readonly number[];
  readonly n: number;
  /** From the base register to the lowest address. */
  readonly offset: number;
  /** What is added to the base register afterwards. */
  readonly advance?: number;
}

export function transferBlock({ isLoad, words, n, offset, advance }: Block, place: Place): Effect {
  const base = baseRegister(n, place);
  return (m) => {
    const before = base(m);
    const address = m.add(before, m.constant(offset));
    const after = m.add(before, m.constant(advance ?? 0));
    if (advance !== undefined && n === SP) m.guardStack(after);
    if (isLoad)
      m.loadWords(address, words.length).forEach((value, index) => {
        const word = words[index] ?? PC;
        if (word === PC) m.branch(value);
        else m.set(word, value);
      });
    else
      m.storeWords(
        address,
        words.map((word) => m.get(word)),
      );
    if (advance !== undefined) m.set(n, after);
  };
}

type Direction = 'up' | 'down';

function multiple(
  l: number,
  n: number,
  list: number,
  direction: Direction,
  writesBack: boolean,
  place: Place,
): Instruction | undefined {
  const words = Array.from({ length: 16 }, (_, r) => r).filter((r) => list & (1 << r));
  if (words.length === 0 || n === PC) return undefined;
  const size = direction === 'up' ? 4 * words.length : -4 * words.length;
  const block = {
    isLoad: l === 1,
    words,
    n,
    offset: Math.min(size, 0),
    advance: writesBack ? size : undefined,
  };
  const effect = transferBlock(block, place);
  const cycles = 1 + words.length;
  if (!words.includes(PC)) return { effect, cycles };
  if (n !== SP)
    return { effect, cycles: cycles + REFILL_CYCLES, branch: 'jump', canReturnFromException: true };
  return { effect, cycles: cycles + place.timing.popPc, branch: 'return', canReturnFromException: true };
}

function wide(
  { b, l, n, r }: Readonly<Record<'b' | 'l' | 'n' | 'r', number>>,
  direction: Direction,
  place: Place,
): Instruction | undefined {
  const has = (register: number): boolean => (r & (1 << register)) !== 0;
  if (has(SP) || (has(PC) && !l) || (b && has(n))) return undefined;
  return multiple(l, n, r, direction, b === 1, place);
}

export const MULTIPLE_TRANSFERS: readonly Encoding[] = [
  encoding('PUSH', '1011 010e rrrr rrrr', ({ e, r }, place) =>
    multiple(0, SP, r | (e << LR), 'down', true, place),
  ),
  encoding('POP', '1011 110e rrrr rrrr', ({ e, r }, place) =>
    multiple(1, SP, r | (e << PC), 'up', true, place),
  ),
  encoding('LDM, STM', '1100 lnnn rrrr rrrr', ({ l, n, r }, place) =>
    multiple(l, n, r, 'up', !l || !(r & (1 << n)), place),
  ),

  ...needing('main', [
    encoding('LDM.W, STM.W', '1110 1000 10bl nnnn rrrr rrrr rrrr rrrr', (fields, place) =>
      wide(fields, 'up', place),
    ),
    encoding('LDMDB, STMDB', '1110 1001 00bl nnnn rrrr rrrr rrrr rrrr', (fields, place) =>
      wide(fields, 'down', place),
    ),
    encoding('LDRD, STRD', '1110 100p u1bl nnnn tttt ssss iiii iiii', ({ p, u, b, l, n, t, s, i }, place) => {
      if ((!p && !b) || isSpOrPc(t) || isSpOrPc(s) || (l && t === s)) return undefined;
      if (n === PC ? b || !l : b && (n === t || n === s)) return undefined;
      const offset = u ? 4 * i : (-4 * i) | 0;
      const block = {
        isLoad: l === 1,
        words: [t, s],
        n,
        offset: p ? offset : 0,
        advance: b ? offset : undefined,
      };
      return { effect: transferBlock(block, place), cycles: 3 };
    }),
  ]),
];
