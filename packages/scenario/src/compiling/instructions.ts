// A function is compiled to a flat list of instructions, with names looked up and C's conversions spelled out. Only an
// instruction can call, store or jump, so a run can pause between any two, and a term is a plain calculation.
import type { SourceLocation } from '@rtos/core';
import type { CallDefinition, Unit } from '../calls/definition';
import type { Place } from '../syntax/tokens';
import type { CType } from '../syntax/types';

/** A variable of the text. Each run has its own storage for it, and each run of a function for a local one. */
export interface Slot {
  /** For the result of an expression, its text. */
  readonly name: string;
  type: CType;
  /** An `implicit` one is a global that was never declared, and an `external` one is kept outside the scenario. */
  readonly storage: 'implicit' | 'external' | 'global' | 'local' | 'temporary';
  readonly isConstant?: boolean;
  /** The function that declares it. */
  readonly owner?: string;
}

export type Term = { readonly type: CType } & (
  | { readonly kind: 'number'; readonly value: bigint }
  | { readonly kind: 'constant'; readonly name: string }
  /** The number of its line. */
  | { readonly kind: 'interrupt'; readonly name: string }
  | { readonly kind: 'time'; readonly text: string; readonly unit: Unit }
  | { readonly kind: 'variable'; readonly slot: Slot }
  | { readonly kind: 'cast'; readonly operand: Term }
  /** The operands have one type, apart from the count of a shift. */
  | { readonly kind: 'binary'; readonly operator: string; readonly left: Term; readonly right: Term }
);

/** An argument of a built-in call. */
export type Operand =
  | { readonly kind: 'input' | 'output'; readonly slot: Slot }
  /** What stays the same for the whole run. */
  | { readonly kind: 'fixed'; readonly term: Term; readonly name: string }
  /** A string, or the name of a function or a buffer. */
  | { readonly kind: 'text'; readonly text: string };

export interface Label {
  /** Of the instruction that follows it. */
  index: number;
}

export interface BuiltInCall {
  readonly kind: 'call';
  readonly definition: CallDefinition;
  readonly args: readonly Operand[];
  readonly target: Slot | undefined;
  readonly isLogged: boolean;
}

export type Effect =
  | BuiltInCall
  /** A call of one of the scenario's own functions. */
  | {
      readonly kind: 'invoke';
      readonly name: string;
      readonly args: readonly Term[];
      readonly target: Slot | undefined;
    }
  | { readonly kind: 'assign'; readonly target: Slot; readonly value: Term }
  | { readonly kind: 'unless'; readonly test: Term; readonly to: Label }
  | { readonly kind: 'jump'; readonly to: Label };

export type Instruction = Effect & {
  readonly place: Place;
  readonly source: SourceLocation | undefined;
  /** Whether it is inside a loop. */
  readonly repeats: boolean;
};

export interface Routine {
  readonly name: string;
  readonly parameters: readonly Slot[];
  /** Whether it names its parameters itself, and so takes them in order. */
  readonly hasPrototype: boolean;
  readonly result: Slot;
  readonly instructions: readonly Instruction[];
}

/** A scenario's C, checked. */
export interface Program {
  readonly routines: ReadonlyMap<string, Routine>;
  /** The functions that run as `main`, a handler or a hook. */
  readonly entries: ReadonlySet<string>;
  /** Gives the global and static variables their first values. */
  readonly initialiser: Routine;
}

export function instructionsOf({ routines, initialiser }: Program): Instruction[] {
  return [initialiser, ...routines.values()].flatMap(({ instructions }) => instructions);
}

/** A term and all that lie within it. */
export function partsOf(term: Term): Term[] {
  if (term.kind === 'binary') return [term, ...partsOf(term.left), ...partsOf(term.right)];
  return term.kind === 'cast' ? [term, ...partsOf(term.operand)] : [term];
}

export function termsOf(effect: Effect): readonly Term[] {
  if (effect.kind === 'call') return effect.args.flatMap((arg) => (arg.kind === 'fixed' ? arg.term : []));
  if (effect.kind === 'invoke') return effect.args;
  return effect.kind === 'jump' ? [] : [effect.kind === 'assign' ? effect.value : effect.test];
}

export function readsOf(effect: Effect): Slot[] {
  if (effect.kind !== 'call')
    return termsOf(effect)
      .flatMap(partsOf)
      .flatMap((part) => (part.kind === 'variable' ? part.slot : []));
  return effect.args.flatMap((arg, index) => {
    const isRead =
      arg.kind === 'input' || (arg.kind === 'output' && effect.definition.parameters[index]?.isKept);
    return isRead ? arg.slot : [];
  });
}

export function writesOf(effect: Effect): Slot[] {
  const outputs =
    effect.kind === 'call' ? effect.args.flatMap((arg) => (arg.kind === 'output' ? arg.slot : [])) : [];
  return 'target' in effect && effect.target ? [...outputs, effect.target] : outputs;
}
