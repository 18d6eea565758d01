import type { Unit } from '../calls/definition';
import { USE_REAL_C } from '../syntax/cursor';
import type { Expression, Of } from '../syntax/tree';
import { commonType, INT, promoted, UNSIGNED } from '../syntax/types';
import { type Builder, converted, variable } from './builder';
import { compileCall } from './calls';
import type { Label, Slot, Term } from './instructions';
import { unitForStoring, unitOf } from './units';

const COMPARISONS = ['==', '!=', '<', '>', '<=', '>='];

const int = (value: bigint): Term => ({ kind: 'number', value, type: INT });

/** Emits whatever an expression calls and stores, and gives what is left to calculate. */
export function compileValue(builder: Builder, expression: Expression, unit?: Unit): Term {
  switch (expression.kind) {
    case 'number':
      return expression;
    case 'time':
      if (unit) return { kind: 'time', text: expression.text, unit, type: UNSIGNED };
      throw builder.mistake(
        `Nothing says whether ${expression.text} is wanted in ticks or in cycles. Give it to a wait or to work, or keep it in a TickType_t.`,
      );
    case 'string':
      throw builder.mistake(`A "string" can only be a name that a call takes. ${USE_REAL_C}`);
    case 'address': {
      const address = builder.addressOf(expression.name);
      if (address) return address;
      throw builder.mistake(
        `A scenario has no pointers, and &${expression.name} can only be given to the kernel. ${USE_REAL_C}`,
      );
    }
    case 'name':
      return compileName(builder, expression.name, unit);
    case 'call':
      return variable(compileCall(builder, expression, 'value') as Slot);
    case 'unary':
      return compileUnary(builder, expression, unit);
    case 'binary':
      return compileBinary(builder, expression, unit);
    case 'choice':
      return compileChoice(builder, expression, unit);
    case 'cast': {
      const { type, operand } = expression;
      if (type.kind === 'void') throw builder.mistake('A value that is cast to void cannot be used.');
      return converted(compileValue(builder, operand, type.kind === 'ticks' ? 'ticks' : unit), type);
    }
    case 'sizeof': {
      const { length } = builder.instructions;
      const { type } = compileValue(builder, expression.operand);
      builder.instructions.length = length;
      return { kind: 'number', value: BigInt(type.bits / 8), type: UNSIGNED };
    }
    case 'assignment': {
      const old = expression.givesOld ? builder.hold(builder.read(expression.name)) : undefined;
      const target = compileAssignment(builder, expression);
      return variable(old ?? builder.hold(variable(target)));
    }
  }
}

/** For an expression whose value is not wanted. */
export function compileEffect(builder: Builder, expression: Expression): void {
  if (expression.kind === 'call') compileCall(builder, expression, 'effect');
  else if (expression.kind === 'assignment') compileAssignment(builder, expression);
  else if (expression.kind === 'cast' && expression.type.kind === 'void') {
    const { operand } = expression;
    if (operand.kind === 'call') compileEffect(builder, operand);
    else if (operand.kind !== 'name' || builder.find(operand.name)) compileValue(builder, operand);
  } else if (expression.kind === 'binary' && expression.operator === ',') {
    compileEffect(builder, expression.left);
    compileEffect(builder, expression.right);
  } else {
    const { length } = builder.instructions;
    const isName = expression.kind === 'name';
    if (!isName) compileValue(builder, expression);
    if (builder.instructions.length > length) return;
    throw builder.mistake(
      `\`${builder.place.text}\` does nothing.${isName ? ' A call needs its brackets.' : ''}`,
    );
  }
}

/** Emits a jump that is taken unless `test` holds. */
export function compileTest(builder: Builder, test: Expression, otherwise: Label): void {
  builder.emit({ kind: 'unless', test: compileValue(builder, test), to: otherwise });
}

export function compileStore(builder: Builder, target: Slot, value: Expression): void {
  if (value.kind === 'call') compileCall(builder, value, target);
  else builder.assign(target, compileValue(builder, value, unitForStoring(builder, target, value)));
}

function compileAssignment(builder: Builder, { name, value }: Of<'assignment'>): Slot {
  const target = builder.target(name);
  compileStore(builder, target, value);
  return target;
}

function compileName(builder: Builder, name: string, unit: Unit | undefined): Term {
  const term = builder.read(name);
  if (unit === 'ticks' && term.kind === 'variable' && builder.globals.usage.holdsCycles(term.slot))
    throw builder.mistake(
      `"${name}" keeps a time in cycles, and ticks are needed here. Declare it as a TickType_t.`,
    );
  return term;
}

function compileUnary(builder: Builder, { operator, operand }: Of<'unary'>, unit: Unit | undefined): Term {
  const term = compileValue(builder, operand, operator === '!' ? undefined : unit);
  if (operator === '!') return operation(builder, '==', term, int(0n));
  if (operator === '~') return operation(builder, '^', term, int(-1n));
  return operation(builder, operator, int(0n), term);
}

function compileBinary(builder: Builder, expression: Of<'binary'>, unit: Unit | undefined): Term {
  const { operator, left, right } = expression;
  if (operator === ',') {
    compileEffect(builder, left);
    return compileValue(builder, right, unit);
  }
  if (operator === '&&' || operator === '||') {
    const truth: Expression = {
      kind: 'unary',
      operator: '!',
      operand: { kind: 'unary', operator: '!', operand: right },
    };
    const settled: Expression = { kind: 'number', value: operator === '&&' ? 0n : 1n, type: INT };
    const [yes, no] = operator === '&&' ? [truth, settled] : [settled, truth];
    return compileChoice(builder, { kind: 'choice', test: left, yes, no }, undefined);
  }
  const inner = COMPARISONS.includes(operator) ? unitOf(builder, expression) : unit;
  return operation(
    builder,
    operator,
    compileValue(builder, left, inner),
    compileValue(builder, right, inner),
  );
}

export function operation(builder: Builder, operator: string, left: Term, right: Term): Term {
  const isComparison = COMPARISONS.includes(operator);
  if (!isComparison && (left.type.kind === 'pointer' || right.type.kind === 'pointer'))
    throw builder.mistake(`A scenario has no pointers to calculate with. ${USE_REAL_C}`);
  if (operator === '<<' || operator === '>>') {
    const type = promoted(left.type);
    return { kind: 'binary', operator, left: converted(left, type), right: converted(right, UNSIGNED), type };
  }
  const type = commonType(left.type, right.type);
  return {
    kind: 'binary',
    operator,
    left: converted(left, type),
    right: converted(right, type),
    type: isComparison ? INT : type,
  };
}

function compileChoice(builder: Builder, { test, yes, no }: Of<'choice'>, unit: Unit | undefined): Term {
  const [otherwise, end] = [builder.label(), builder.label()];
  compileTest(builder, test, otherwise);
  const result = builder.hold(compileValue(builder, yes, unit));
  builder.emit({ kind: 'jump', to: end });
  builder.put(otherwise);
  const other = compileValue(builder, no, unit);
  builder.assign(result, other);
  builder.put(end);
  result.type = commonType(result.type, other.type);
  return variable(result);
}
