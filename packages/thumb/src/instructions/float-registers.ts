import { DOUBLE, type Format, SINGLE } from '../float/format';
import type { FloatOperand, FloatStep } from '../float/step';
import { FLOAT_SCRATCH, S0 } from '../layout';
import type { Effect, Instruction, Operations } from '../operations';
import type { Place } from './encoding';

/** The registers of one precision. */
export interface Precision {
  readonly format: Format;
  readonly scratch: FloatOperand;
  /** Encodings give a register as four bits and one more: the lowest of a single's number, and the highest of a double's. */
  register(fourBits: number, oneMore: number): FloatOperand;
}

export const SINGLES: Precision = {
  format: SINGLE,
  scratch: { word: FLOAT_SCRATCH, size: 1 },
  register: (fourBits, oneMore) => ({ word: S0 + 2 * fourBits + oneMore, size: 1 }),
};

export const DOUBLES: Precision = {
  format: DOUBLE,
  scratch: { word: FLOAT_SCRATCH, size: 2 },
  register: (fourBits) => ({ word: S0 + 2 * fourBits, size: 2 }),
};

/** Nothing for doubles on an FPU that lacks them, or when one of `oneMoreBits` names a double above D15. */
export function precisionOf(
  isDouble: number,
  oneMoreBits: readonly number[],
  { features }: Place,
): Precision | undefined {
  if (!isDouble) return SINGLES;
  return features.double && !oneMoreBits.includes(1) ? DOUBLES : undefined;
}

export const wordsOf = ({ word, size }: FloatOperand): number[] => (size === 1 ? [word] : [word, word + 1]);

export function withFpu(effect: Effect, cycles = 1): Instruction {
  return {
    cycles,
    effect: (m) => {
      m.useFpu();
      effect(m);
    },
  };
}

export function calculating(...steps: FloatStep[]): Instruction {
  return withFpu((m) => steps.forEach((step) => m.calculate(step)));
}

/** Copies bits. `change` is given the word that holds the sign. */
export function copy<V>(m: Operations<V>, to: FloatOperand, from: FloatOperand, change: (top: V) => V): void {
  if (from.size === 2) m.set(to.word, m.get(from.word));
  m.set(to.word + from.size - 1, change(m.get(from.word + from.size - 1)));
}
