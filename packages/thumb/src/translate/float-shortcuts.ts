// The host's doubles give Arm's result when the rounding is to nearest and the result is a normal number or a true zero. They
// serve singles too, since rounding twice is harmless with so many bits to spare. The only flag that such an operation can set
// is the inexact one, which stays set and so usually is already. Every other case is left to the interpreter.

import { EQUAL, GREATER, LESS } from '../float/arithmetic';
import type { FixedPoint } from '../float/conversions';
import { FLUSH_TO_ZERO, INEXACT, ROUNDING_MODE, STATUS_THAT_MATTERS } from '../float/fpscr';
import type { FloatOperand, FloatStep, Shortcut } from '../float/step';
import { FPSCR } from '../layout';
import { type Assembler, constant, type Value } from './assembler';
import type { Context } from './context';
import { fusedDouble, fusedSingle, isExactSum } from './fused-multiply';

const double = (value: number): Value => constant(value, 'f64');
const leastNormal = ({ size }: FloatOperand): Value => double(size === 1 ? 2 ** -126 : 2 ** -1022);

/** A result as a double. What is said of it is worked out only on the paths that ask. */
interface Outcome {
  readonly value: Value;
  /** Whether nothing was lost in making `value`. */
  readonly isExact: () => Value;
  /** Whether a `value` of 0 is truly that. It is, by default. */
  readonly isTrueZero?: () => Value;
}

function read(code: Assembler, { word, size, isNegated }: FloatOperand): Value {
  const value =
    size === 2
      ? code.load('f64.load', 4 * word)
      : code.op('f64.promote_f32', code.load('f32.load', 4 * word));
  return isNegated ? code.op('f64.neg', value) : value;
}

function checkStatus(context: Context, floats: readonly FloatOperand[], isExact: () => Value): void {
  const { code, site } = context;
  const status = code.op('i32.and', code.load('i32.load', 4 * FPSCR), constant(STATUS_THAT_MATTERS));
  const isUnusual = code.op('i32.ne', status, constant(INEXACT));
  if (!site.hasMetUnusualStatus) return context.giveUp(isUnusual);
  const has = (bits: number): Value => code.op('i32.and', status, constant(bits));
  code.when(isUnusual, () => {
    context.giveUp(has(ROUNDING_MODE));
    code.when(has(FLUSH_TO_ZERO), () => {
      for (const operand of floats) {
        const size = code.op('f64.abs', read(code, operand));
        context.giveUp(
          code.op(
            'i32.and',
            code.op('f64.gt', size, double(0)),
            code.op('f64.lt', size, leastNormal(operand)),
          ),
        );
      }
    });
    context.giveUp(code.op('i32.eqz', code.op('i32.or', has(INEXACT), isExact())));
  });
}

function deliver(
  context: Context,
  result: FloatOperand,
  floats: readonly FloatOperand[],
  outcome: Outcome,
): void {
  const { code } = context;
  const { value, isExact, isTrueZero } = outcome;
  const rounded = result.size === 2 ? value : code.op('f32.demote_f64', value);
  const size = code.op('f64.abs', value);
  const limit = double(result.size === 2 ? Infinity : 2 ** 127);
  const isNormal = code.op(
    'i32.and',
    code.op('f64.gt', size, leastNormal(result)),
    code.op('f64.lt', size, limit),
  );
  code.when(code.op('i32.eqz', isNormal), () => {
    context.giveUp(code.op('f64.ne', value, double(0)));
    if (isTrueZero !== undefined) context.giveUp(code.op('i32.eqz', isTrueZero()));
  });
  checkStatus(context, floats, () =>
    result.size === 2
      ? isExact()
      : code.op('i32.and', isExact(), code.op('f64.eq', code.op('f64.promote_f32', rounded), value)),
  );
  code.store(result.size === 2 ? 'f64.store' : 'f32.store', 4 * result.word, rounded);
}

const always = (): Value => constant(1);

function arithmetic(
  context: Context,
  name: Shortcut['name'],
  isSingle: boolean,
  operands: readonly Value[],
): Outcome {
  const { code } = context;
  const [a = double(0), b = a, c = a] = operands;
  const isZero = (x: Value): Value => code.op('f64.eq', x, double(0));
  // Singles cannot underflow as doubles, and lose nothing there that would not show when they are rounded.
  const unlessSingle = (value: Value, hasZeroOperand: () => Value): Outcome =>
    isSingle ? { value, isExact: always } : { value, isExact: hasZeroOperand, isTrueZero: hasZeroOperand };
  switch (name) {
    case 'add':
    case 'subtract': {
      const value = code.op(name === 'add' ? 'f64.add' : 'f64.sub', a, b);
      return { value, isExact: () => isExactSum(code, value, a, name === 'add' ? b : code.op('f64.neg', b)) };
    }
    case 'multiply':
      return unlessSingle(code.op('f64.mul', a, b), () => code.op('i32.or', isZero(a), isZero(b)));
    case 'divide':
      return unlessSingle(code.op('f64.div', a, b), () => isZero(a));
    case 'squareRoot':
      return unlessSingle(code.op('f64.sqrt', a), () => isZero(a));
    case 'fusedMultiplyAdd':
      return isSingle ? fusedSingle(context, a, b, c) : fusedDouble(context, a, b, c);
    case 'least':
    case 'greatest':
      return { value: code.op(name === 'least' ? 'f64.min' : 'f64.max', a, b), isExact: always };
    default:
      return { value: a, isExact: always };
  }
}

function compare(context: Context, { result, operands }: FloatStep): void {
  const { code } = context;
  const [a = double(0), b = double(0)] = operands.map((operand) => read(code, operand));
  const ifNotLess = code.select(code.op('f64.eq', a, b), constant(EQUAL), constant(GREATER));
  context.giveUp(code.op('i32.or', code.op('f64.ne', a, a), code.op('f64.ne', b, b)));
  checkStatus(context, operands, always);
  code.store('i32.store', 4 * result.word, code.select(code.op('f64.lt', a, b), constant(LESS), ifNotLess));
}

function toFixed(
  context: Context,
  result: FloatOperand,
  from: FloatOperand,
  { fractionBits, isSigned }: FixedPoint,
): void {
  const { code } = context;
  const scaled = code.op('f64.mul', read(code, from), double(2 ** fractionBits));
  const [below, above] = isSigned ? [-(2 ** 31) - 1, 2 ** 31] : [-1, 2 ** 32];
  const fits = code.op(
    'i32.and',
    code.op('f64.gt', scaled, double(below)),
    code.op('f64.lt', scaled, double(above)),
  );
  context.giveUp(code.op('i32.eqz', fits));
  const whole = code.op(isSigned ? 'i32.trunc_f64_s' : 'i32.trunc_f64_u', scaled);
  checkStatus(context, [from], () => code.op('f64.eq', fromInteger(code, whole, isSigned), scaled));
  code.store('i32.store', 4 * result.word, whole);
}

function fromInteger(code: Assembler, value: Value, isSigned: boolean): Value {
  return code.op(isSigned ? 'f64.convert_i32_s' : 'f64.convert_i32_u', value);
}

export function calculate(context: Context, step: FloatStep): void {
  const { code } = context;
  const { shortcut, result, operands } = step;
  const [first = result] = operands;
  if (shortcut === undefined) return context.giveUp();
  if (shortcut.name === 'compare') return compare(context, step);
  if (shortcut.name === 'toFixed') return toFixed(context, result, first, shortcut.fixed);
  if (shortcut.name === 'fromFixed') {
    const whole = fromInteger(code, code.load('i32.load', 4 * first.word), shortcut.fixed.isSigned);
    const value = code.op('f64.mul', whole, double(2 ** -shortcut.fixed.fractionBits));
    return deliver(context, result, [], { value, isExact: always });
  }
  const values = operands.map((operand) => read(code, operand));
  deliver(context, result, operands, arithmetic(context, shortcut.name, result.size === 1, values));
}
