import { didYouMean } from '@rtos/core';
import { counted } from '@rtos/text';
import type { CallDefinition, Parameter } from '../calls/definition';
import type { FunctionTree, Of } from '../syntax/tree';
import { type CType, INT, UNSIGNED } from '../syntax/types';
import { type Builder, converted, variable } from './builder';
import { foreignCallHint } from './foreign-calls';
import type { Slot } from './instructions';
import { compileOperand } from './operands';
import { unitForStoring } from './units';

/** What becomes of a call's result: it goes into a variable, into a larger expression, or nowhere. */
export type Use = Slot | 'value' | 'effect';

/** Gives the variable that then holds the result, if that is wanted. */
export function compileCall(builder: Builder, call: Of<'call'>, use: Use): Slot | undefined {
  const { functions, surroundings } = builder.globals;
  const own = functions.get(call.name);
  const definition = surroundings.findCall(call.name);
  // A list that has the name of a built-in call is a task or a handler, and does not hide that call.
  if (own && (!definition || own.prototype || !own.isList)) return compileOwnCall(builder, call, own, use);
  if (definition) return compileBuiltInCall(builder, call, definition, use);
  // Its arguments may set variables that would otherwise seem unknown.
  for (const { value } of call.args) if (value.kind === 'address') builder.target(value.name);
  const near = didYouMean(call.name, [...functions.keys(), ...surroundings.callNames()]);
  const hint = surroundings.unknownCallHint
    ? near || surroundings.unknownCallHint
    : (foreignCallHint(call.name) ?? near);
  throw builder.mistake(`There is no call "${call.name}".${hint}`, call.place);
}

export function resultTypeOf({ prototype }: FunctionTree): CType {
  return prototype?.result ?? INT;
}

function compileOwnCall(
  builder: Builder,
  { name, args, place }: Of<'call'>,
  own: FunctionTree,
  use: Use,
): Slot | undefined {
  const parameters = own.prototype?.parameters ?? [];
  if (args.length !== parameters.length) {
    const hint = own.prototype ? '' : ` Name its parameters in its key, as in "${name}(uint32_t count)".`;
    throw builder.mistake(
      `${name} takes ${counted(parameters.length, 'argument')}, and is given ${args.length}.${hint}`,
      place,
    );
  }
  const terms = parameters.map((parameter, index) => {
    const { value } = args[index] as Of<'call'>['args'][number];
    return builder.argument(value, unitForStoring(builder, { ...parameter, owner: name }, value));
  });
  if (use !== 'effect' && !builder.globals.usage.functionsWithResult.has(name))
    builder.complain(noResult(name, use));
  return deliver(builder, use, resultTypeOf(own), (target) =>
    builder.emit({ kind: 'invoke', name, args: terms, target }, place),
  );
}

function compileBuiltInCall(
  builder: Builder,
  call: Of<'call'>,
  definition: CallDefinition,
  use: Use,
): Slot | undefined {
  const { name, parameters, signature, result } = definition;
  const least = parameters.filter(({ optional }) => !optional).length;
  if (call.args.length < least || call.args.length > parameters.length) {
    const count =
      least === parameters.length ? counted(least, 'argument') : `${least} or ${parameters.length} arguments`;
    throw builder.mistake(
      `${name} takes ${count}, and is given ${call.args.length}: ${signature}.`,
      call.place,
    );
  }
  if (use !== 'effect' && result === 'void') throw builder.mistake(noResult(name, use), call.place);
  const args = call.args.map((arg, index) =>
    compileOperand(builder, arg, parameters[index] as Parameter, `Argument ${index + 1} of ${signature}`),
  );
  const isLogged = definition.logs === 'always' || (definition.logs === 'alone' && use !== 'value');
  const type = result === 'ticks' ? builder.globals.tickType : result === 'signed' ? INT : UNSIGNED;
  return deliver(builder, use, type, (target) => {
    builder.emit({ kind: 'call', definition, args, target, isLogged }, call.place);
    // The kernel stores a whole word.
    for (const arg of args)
      if (arg.kind === 'output' && arg.slot.type.bits < 32)
        builder.assign(
          arg.slot,
          converted({ ...variable(arg.slot), type: { ...arg.slot.type, kind: 'integer' } }, arg.slot.type),
        );
  });
}

function noResult(name: string, use: Use): string {
  return `${name} gives no result${typeof use === 'object' ? ` to put in "${use.name}"` : ''}.`;
}

/** Emits a call, and converts its result if the variable that gets it is of another width. */
function deliver(
  builder: Builder,
  use: Use,
  type: CType,
  emit: (target: Slot | undefined) => void,
): Slot | undefined {
  if (use === 'effect') return void emit(undefined);
  const isDirect = use !== 'value' && use.type.bits === 32 && type.bits <= 32;
  const target = isDirect ? use : builder.temporary(type, use === 'value' ? '' : use.name);
  emit(target);
  if (use !== 'value' && !isDirect) builder.assign(use, variable(target));
  return target;
}
