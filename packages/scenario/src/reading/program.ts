import { didYouMean, InputError, type SourceLocation } from '@rtos/core';
import { HOOKS } from '@rtos/scheduler';
import { CALLS } from '../calls';
import type { CallDefinition, Parameter } from '../calls/definition';
import { CONSTANTS } from './constants';
import type { Origin, Path } from './origin';
import type { Scenario } from './schema';
import { type Argument, parseStatement, type Statement } from './statement';

/** A statement whose call is known, and whose arguments suit it. */
export interface Line extends Statement {
  readonly definition: CallDefinition | undefined;
  readonly path: Path;
  readonly source: SourceLocation | undefined;
}

export interface Routine {
  readonly lines: readonly Line[];
  /** The index of the line from which it repeats, if it does. */
  readonly repeatsFrom: number | undefined;
}

/** A scenario's functions, checked. */
export interface Program {
  readonly routines: ReadonlyMap<string, Routine>;
  /** The variables that some statement sets. Any other name that is read is a parameter of its function. */
  readonly globals: ReadonlySet<string>;
}

export function readProgram(functions: Scenario['functions'], origin: Origin): Program {
  const names = Object.keys(functions);
  if (!names.includes('main')) {
    const near = names.find((name) => didYouMean(name, ['main']));
    throw origin.refusal(
      ['functions'],
      `There is no function "main", which is what runs at reset.${near ? ` Is "${near}" meant to be it?` : ''}`,
    );
  }
  const routines = new Map(
    names.map((name) => [name, readRoutine(name, functions[name] ?? [], names, origin)]),
  );
  const lines = [...routines.values()].flatMap((routine) => routine.lines);
  const globals = new Set(lines.flatMap(variablesSetBy));
  const parameters = parametersByFunction(lines);
  for (const [name, routine] of routines) {
    const known = (variable: string): boolean =>
      globals.has(variable) || CONSTANTS.has(variable) || !!parameters.get(name)?.has(variable);
    for (const line of routine.lines) {
      const unset = variablesReadBy(line).find((variable) => !known(variable));
      if (unset === undefined) continue;
      const hint = routines.has(unset)
        ? ' It is a function, and a number is needed here.'
        : didYouMean(unset, [...globals, ...CONSTANTS.keys()]);
      throw origin.refusal(line.path, `The variable "${unset}" is read, but never set.${hint}`);
    }
  }
  return { routines, globals };
}

export function missingFunction(name: string, functions: readonly string[]): string {
  return `There is no function "${name}".${didYouMean(name, functions)}`;
}

function readRoutine(
  name: string,
  texts: readonly string[],
  functions: readonly string[],
  origin: Origin,
): Routine {
  const lines: Line[] = [];
  let repeatsFrom: number | undefined;
  texts.forEach((text, index) => {
    const path = ['functions', name, index];
    origin.blaming(path, () => {
      const statement = parseStatement(text);
      if (statement === 'for-ever') repeatsFrom = lines.length;
      else
        lines.push({
          ...statement,
          definition: checkStatement(statement, functions),
          path,
          source: origin.locate(path),
        });
    });
  });
  return { lines, repeatsFrom };
}

function checkStatement(
  { guard, target, call, args }: Statement,
  functions: readonly string[],
): CallDefinition | undefined {
  const assigned = [target, ...args.map((arg) => (arg.kind === 'address' ? arg.name : undefined))];
  const constant = assigned.find((name) => name !== undefined && CONSTANTS.has(name));
  if (constant) throw new InputError(`${constant} is a constant, and cannot be set.`);
  if (guard && !isValue(guard.test))
    throw new InputError('The condition of an if must be a number or a variable.');
  if (call === undefined) {
    if (!args.every(isValue)) throw new InputError(`Only a number can be put in "${target}".`);
    return undefined;
  }
  const definition = CALLS.get(call);
  if (definition === undefined) {
    const hint = functions.includes(call)
      ? " A scenario's own functions are tasks, handlers and callbacks, and cannot be called."
      : didYouMean(call, CALLS.keys());
    throw new InputError(`There is no call "${call}".${hint}`);
  }
  const { parameters, signature } = definition;
  const least = parameters.filter(({ optional }) => !optional).length;
  if (args.length < least || args.length > parameters.length) {
    const count = least === parameters.length ? `${least}` : `${least} or ${parameters.length}`;
    throw new InputError(
      `${call} takes ${count} argument${count === '1' ? '' : 's'}, and is given ${args.length}: ${signature}.`,
    );
  }
  if (target !== undefined && definition.isVoid)
    throw new InputError(`${call} gives no result to put in "${target}".`);
  args.forEach((arg, index) => {
    const parameter = parameters[index] as Parameter;
    const wanted = mismatch(arg, parameter);
    if (wanted) throw new InputError(`Argument ${index + 1} of ${signature} must be ${wanted}.`);
    if (parameter.kind === 'code' && arg.kind === 'name' && !isNull(arg) && !functions.includes(arg.name)) {
      throw new InputError(missingFunction(arg.name, functions));
    }
  });
  return definition;
}

const isNull = (arg: Argument): boolean =>
  (arg.kind === 'name' && arg.name === 'NULL') || (arg.kind === 'number' && arg.value === 0);

const isValue = (arg: Argument): boolean =>
  arg.kind === 'milliseconds' ? isValue(arg.of) : arg.kind === 'number' || arg.kind === 'name';

/** What the argument should have been, if it does not suit. */
function mismatch(arg: Argument, { kind, nullable }: Parameter): string | undefined {
  if (nullable && isNull(arg)) return undefined;
  const orNull = nullable ? ', or NULL' : '';
  if (kind === 'value')
    return isValue(arg)
      ? undefined
      : `a number or a variable${arg.kind === 'address' ? ', without the &' : ''}`;
  if (kind === 'output')
    return arg.kind === 'address' ? undefined : `a variable to store in, after &${orNull}`;
  if (kind === 'text') return arg.kind === 'text' ? undefined : `a "string"${orNull}`;
  if (kind === 'code')
    return arg.kind === 'name' && !isNull(arg) ? undefined : `the name of a function${orNull}`;
  return arg.kind === 'name' || arg.kind === 'address' || isNull(arg)
    ? undefined
    : 'any name, which stands for a buffer';
}

function argumentsOfKind({ args, definition }: Line, kind: Parameter['kind']): Argument[] {
  return args.filter((_, index) => (definition?.parameters[index]?.kind ?? 'value') === kind);
}

function namesIn(arg: Argument): string[] {
  if (arg.kind === 'milliseconds') return namesIn(arg.of);
  return arg.kind === 'name' || arg.kind === 'address' ? [arg.name] : [];
}

function variablesSetBy(line: Line): string[] {
  const outputs = argumentsOfKind(line, 'output').filter(({ kind }) => kind === 'address');
  return [...(line.target === undefined ? [] : [line.target]), ...outputs.flatMap(namesIn)];
}

function variablesReadBy(line: Line): string[] {
  return [...(line.guard ? [line.guard.test] : []), ...argumentsOfKind(line, 'value')].flatMap(namesIn);
}

/** The parameters that each function is given, going by the calls that it is passed to. */
function parametersByFunction(lines: readonly Line[]): Map<string, Set<string>> {
  const byFunction = new Map<string, Set<string>>([[HOOKS.stackOverflow.cName, new Set(['xTask'])]]);
  for (const { args, definition } of lines) {
    args.forEach((arg, index) => {
      const passes = definition?.parameters[index]?.passes ?? [];
      if (arg.kind === 'name' && passes.length > 0)
        byFunction.set(arg.name, new Set([...(byFunction.get(arg.name) ?? []), ...passes]));
    });
  }
  return byFunction;
}
