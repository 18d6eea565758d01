import { didYouMean } from '@rtos/core';
import type { Parameter } from '../calls/definition';
import type { Argument, Expression } from '../syntax/tree';
import { isWide, UNSIGNED } from '../syntax/types';
import type { Builder } from './builder';
import type { Operand } from './instructions';

export function missingFunction(name: string, functions: Iterable<string>): string {
  return `There is no function "${name}".${didYouMean(name, functions)}`;
}

/** Checks an argument of a built-in call against its parameter. `subject` names it for a message. */
export function compileOperand(
  builder: Builder,
  argument: Argument,
  parameter: Parameter,
  subject: string,
): Operand {
  const { kind, nullable } = parameter;
  const value = withoutCasts(argument.value);
  const isNull =
    (value.kind === 'name' && value.name === 'NULL') || (value.kind === 'number' && value.value === 0n);
  if ((nullable || kind === 'buffer') && isNull)
    return { kind: 'text', text: value.kind === 'name' ? 'NULL' : '' };
  const refuse = (wanted: string): never => {
    throw builder.mistake(`${subject} must be ${wanted}${nullable ? ', or NULL' : ''}.`);
  };
  switch (kind) {
    case 'text':
      return value.kind === 'string' ? { kind: 'text', text: value.text } : refuse('a "string"');
    case 'buffer':
      if (value.kind !== 'name' && value.kind !== 'address')
        return refuse('any name, which stands for a buffer');
      return { kind: 'text', text: value.name };
    case 'code':
      if (isNull || (value.kind !== 'name' && value.kind !== 'address'))
        return refuse('the name of a function');
      return compileCode(builder, value.name, parameter);
    case 'output': {
      if (value.kind !== 'address') return refuse('a variable to store in, after &');
      const slot = builder.target(value.name);
      if (parameter.isKept) builder.read(value.name);
      return isWide(slot.type) ? refuse('a variable of at most 32 bits') : { kind: 'output', slot };
    }
    case 'interrupt': {
      const name = value.kind === 'name' ? value.name : value.kind === 'string' ? value.text : undefined;
      if (name !== undefined && builder.globals.surroundings.isInterrupt(name))
        return { kind: 'fixed', term: { kind: 'interrupt', name, type: UNSIGNED }, name };
      const isUnknown = name !== undefined && (value.kind === 'string' || !builder.find(name));
      return isUnknown
        ? refuse(`one of the interrupts, and "${name}" is none`)
        : compileInput(builder, argument, parameter);
    }
    default:
      if (value.kind === 'string') return refuse('a number or a variable');
      if (value.kind !== 'address' || builder.addressOf(value.name))
        return compileInput(builder, argument, parameter);
      if (kind === 'word')
        return compileOperand(builder, argument, { ...parameter, kind: 'output' }, subject);
      // The value stands for the item, so as in C it may be given by its address.
      if (kind === 'item' || (kind === 'byte' && builder.read(value.name).type.bits === 8))
        return compileInput(
          builder,
          { value: { kind: 'name', name: value.name }, text: value.name },
          parameter,
        );
      return refuse('a number or a variable, without the &');
  }
}

function withoutCasts(expression: Expression): Expression {
  return expression.kind === 'cast' && expression.type.bits === 32
    ? withoutCasts(expression.operand)
    : expression;
}

function compileCode(builder: Builder, name: string, { passes }: Parameter): Operand {
  const { functions, usage } = builder.globals;
  const own = functions.get(name);
  if (own === undefined) throw builder.mistake(missingFunction(name, functions.keys()));
  if ((own.prototype?.parameters.length ?? 0) > passes.length)
    throw builder.mistake(`${name} has more parameters than it is given here: (${passes.join(', ')}).`);
  usage.parameters.set(name, new Set([...(usage.parameters.get(name) ?? []), ...passes]));
  return { kind: 'text', text: name };
}

function compileInput(builder: Builder, { value, text }: Argument, { kind, unit }: Parameter): Operand {
  const term = builder.argument(value, unit);
  const keepsType = kind === 'figure';
  if (term.kind === 'number' && term.value > 0xffffffffn && !keepsType)
    throw builder.mistake(`${text} does not fit in 32 bits.`);
  if (term.kind === 'variable' && term.slot.name !== '' && term.slot.storage !== 'external' && !keepsType)
    return { kind: 'input', slot: term.slot };
  const isFixed =
    term.kind === 'number' || term.kind === 'constant' || (term.kind === 'time' && term.unit === 'cycles');
  if (isFixed && !keepsType) return { kind: 'fixed', term, name: term.kind === 'constant' ? term.name : '' };
  const slot = builder.temporary(keepsType ? term.type : UNSIGNED, text);
  builder.assign(slot, term);
  return { kind: 'input', slot };
}
