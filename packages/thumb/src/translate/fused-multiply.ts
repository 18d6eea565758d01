// WebAssembly cannot multiply and add with one rounding. These find the same result with several, and give up on the rare
// numbers for which they could not be sure of it.

import { type Assembler, constant, type Value } from './assembler';
import type { Context } from './context';

interface Fused {
  readonly value: Value;
  readonly isExact: () => Value;
}

const double = (value: number): Value => constant(value, 'f64');

/** The bits of a double that a single has no room for, and their value halfway between two singles. */
const [SPARE_BITS, HALFWAY] = [0x1fff_ffff, 0x1000_0000];

export function isExactSum(code: Assembler, sum: Value, a: Value, b: Value): Value {
  const givesBack = (x: Value, y: Value): Value => code.op('f64.eq', code.op('f64.sub', sum, x), y);
  return code.op('i32.and', givesBack(a, b), givesBack(b, a));
}

/** The product is exact. Rounding the sum can mislead only by making it look halfway between two singles. */
export function fusedSingle(context: Context, addend: Value, a: Value, b: Value): Fused {
  const { code } = context;
  const product = code.op('f64.mul', a, b);
  const value = code.op('f64.add', product, addend);
  const isExact = (): Value => isExactSum(code, value, product, addend);
  const spare = code.op(
    'i32.and',
    code.op('i32.wrap_i64', code.op('i64.reinterpret_f64', value)),
    constant(SPARE_BITS),
  );
  code.when(code.op('i32.eq', spare, constant(HALFWAY)), () => context.giveUp(code.op('i32.eqz', isExact())));
  return { value, isExact };
}

/** Dekker's exact product and Knuth's exact sum leave a main part and a small rest, which is right to its last bit. */
export function fusedDouble(context: Context, addend: Value, a: Value, b: Value): Fused {
  const { code } = context;
  const plus = (x: Value, y: Value): Value => code.op('f64.add', x, y);
  const minus = (x: Value, y: Value): Value => code.op('f64.sub', x, y);
  const times = (x: Value, y: Value): Value => code.op('f64.mul', x, y);
  const isZero = (x: Value): Value => code.op('f64.eq', x, double(0));
  const halves = (x: Value): [Value, Value] => {
    const scaled = times(x, double(2 ** 27 + 1));
    const high = minus(scaled, minus(scaled, x));
    return [high, minus(x, high)];
  };

  const product = times(a, b);
  const mayUnderflow = code.op('f64.lt', code.op('f64.abs', product), double(2 ** -900));
  code.when(mayUnderflow, () => context.giveUp(code.op('i32.eqz', code.op('i32.or', isZero(a), isZero(b)))));
  const [[aHigh, aLow], [bHigh, bLow]] = [halves(a), halves(b)];
  const smallTerms = [times(aHigh, bLow), times(aLow, bHigh), times(aLow, bLow)];
  const productError = smallTerms.reduce(plus, minus(times(aHigh, bHigh), product));

  const main = plus(product, addend);
  const added = minus(main, product);
  const sumError = plus(minus(product, minus(main, added)), minus(addend, added));
  const rest = plus(sumError, productError);

  const nudged = (by: number): Value => plus(main, times(rest, double(1 + by)));
  code.when(code.op('f64.ne', nudged(2 ** -51), nudged(-(2 ** -51))), () =>
    context.giveUp(code.op('i32.eqz', isExactSum(code, rest, sumError, productError))),
  );
  return { value: code.select(isZero(rest), main, plus(main, rest)), isExact: () => isZero(rest) };
}
