import type { Settings } from '@rtos/core';
import type { Problems } from '../reading/problems';
import { type Code, parseProgram } from '../syntax/parse';
import type { FunctionTree, ProgramTree } from '../syntax/tree';
import { tickType, VOID } from '../syntax/types';
import { Builder, type Reporter } from './builder';
import { resultTypeOf } from './calls';
import { compileValue } from './expressions';
import type { Program, Routine, Slot } from './instructions';
import { GlobalNames, type Surroundings, Usage } from './names';
import { compileFirstValue, compileStatements } from './statements';

/**
 * Gives the program for some settings, on which the width of `TickType_t` depends. It is fit to run only if nothing
 * was added to `problems`.
 */
export function compilerOf(
  code: Code,
  surroundings: Surroundings,
  problems: Problems,
): (settings: Partial<Settings>) => Program {
  const byTickBits: Record<number, Program> = {};
  return ({ use16BitTicks }) => {
    const bits = use16BitTicks ? 16 : 32;
    return (byTickBits[bits] ??= compileProgram(code, bits, surroundings, problems));
  };
}

function compileProgram(
  code: Code,
  tickBits: number,
  surroundings: Surroundings,
  problems: Problems,
): Program {
  const tree = parseProgram(code, tickBits, ({ place, message }) =>
    problems.add(place.path, message, place.offset),
  );
  const functions = new Map<string, FunctionTree>();
  for (const each of tree.functions) {
    if (functions.has(each.name)) problems.add(each.place.path, `There are two functions "${each.name}".`);
    functions.set(each.name, { ...each, prototype: each.prototype ?? surroundings.prototypeOf?.(each.name) });
  }
  const usage = new Usage();
  const names = (): GlobalNames =>
    new GlobalNames(functions, surroundings, usage, tickType(tickBits), tree.macroNames);
  compile(tree, names(), { report: () => undefined, locate: () => undefined });
  return compile(tree, names(), {
    report({ place, message }, name) {
      if (name === undefined || !tree.doubtfulNames.has(name))
        problems.add(place.path, message, place.offset);
    },
    locate: ({ path, offset }) => problems.origin.locate(path, offset),
  });
}

function compile(tree: ProgramTree, globals: GlobalNames, reporter: Reporter): Program {
  const initialiser = new Builder(
    '',
    { path: ['globals'], offset: -1, text: '' },
    globals,
    reporter,
    compileValue,
  );
  for (const statement of tree.globals) {
    initialiser.place = statement.place;
    initialiser.attempt(() => {
      if (statement.kind !== 'declaration')
        throw initialiser.mistake(
          'Only declarations go under "globals". What is to be done at reset goes in main.',
        );
      const { name, type, isConstant, value = { kind: 'number', value: 0n, type } } = statement;
      const slot = initialiser.declare({ name, type, isConstant, storage: 'global' }, globals.declared);
      compileFirstValue(initialiser, slot, value, initialiser);
    });
  }
  const routines = [...globals.functions.values()].map((each) =>
    compileFunction(new Builder(each.name, each.place, globals, reporter, compileValue), each, initialiser),
  );
  const { instructions } = initialiser;
  return {
    routines: new Map(routines.map((routine) => [routine.name, routine])),
    entries: new Set(
      [...globals.functions.keys()].filter(
        (name) => /^main$|^vApplication/.test(name) || globals.surroundings.isInterrupt(name),
      ),
    ),
    initialiser: {
      name: '',
      parameters: [],
      hasPrototype: false,
      result: initialiser.temporary(VOID),
      instructions,
    },
  };
}

function compileFunction(builder: Builder, tree: FunctionTree, initialiser: Builder): Routine {
  const { name, prototype, body } = tree;
  const { usage, surroundings } = builder.globals;
  const given = surroundings.parameters.get(name) ?? usage.parameters.get(name) ?? [];
  const parameters: Slot[] =
    prototype?.parameters.map((each) => builder.declare({ ...each, storage: 'local', owner: name })) ??
    [...given].map((each) => builder.give(each));
  const result = builder.temporary(resultTypeOf(tree));
  const end = builder.label();
  compileStatements(builder, body, { return: end, result, initialiser });
  builder.put(end);
  return {
    name,
    parameters,
    hasPrototype: prototype !== undefined,
    result,
    instructions: builder.instructions,
  };
}
