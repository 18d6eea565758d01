import type { Place } from '../syntax/tokens';
import type { Declaration, Expression, Statement } from '../syntax/tree';
import { INT, promoted } from '../syntax/types';
import { type Builder, converted, variable } from './builder';
import { compileEffect, compileStore, compileTest, compileValue, operation } from './expressions';
import { type Label, readsOf, type Slot } from './instructions';

type Of<Kind extends Statement['kind']> = Extract<Statement, { kind: Kind }>;

/** Where the statements that jump lead to. */
export interface Exits {
  readonly break?: Label;
  readonly continue?: Label;
  /** Gathers the cases of the innermost switch. */
  readonly cases?: { value: Expression | undefined; place: Place; label: Label }[];
  readonly return: Label;
  readonly result: Slot;
  /** Is given the first values of static variables. */
  readonly initialiser: Builder;
}

const ZERO: Expression = { kind: 'number', value: 0n, type: INT };

export function compileStatements(builder: Builder, statements: readonly Statement[], exits: Exits): void {
  builder.inScope(() => {
    for (const statement of statements) {
      builder.place = statement.place;
      builder.attempt(() => compileStatement(builder, statement, exits));
    }
  });
}

function compileStatement(builder: Builder, statement: Statement, exits: Exits): void {
  switch (statement.kind) {
    case 'expression':
      return compileEffect(builder, statement.value);
    case 'declaration':
      return compileLocal(builder, statement, exits.initialiser);
    case 'block':
      return compileStatements(builder, statement.body, exits);
    case 'if':
      return compileIf(builder, statement, exits);
    case 'loop':
      return compileLoop(builder, statement, exits);
    case 'switch':
      return compileSwitch(builder, statement, exits);
    case 'case':
      if (exits.cases === undefined) throw builder.mistake('This case is in no switch.');
      return void exits.cases.push({ ...statement, label: builder.put(builder.label()) });
    case 'return':
      return compileReturn(builder, statement.value, exits);
    default: {
      const to = exits[statement.kind];
      if (to === undefined) throw builder.mistake(`This ${statement.kind} is in no loop.`);
      return builder.emit({ kind: 'jump', to });
    }
  }
}

/** A local with no first value starts at 0 each time, so that a run stays repeatable. */
function compileLocal(builder: Builder, declaration: Declaration, initialiser: Builder): void {
  const { name, type, isConstant, isStatic, value } = declaration;
  const owner = builder.functionName;
  const slot = builder.declare({ name, type, isConstant, owner, storage: isStatic ? 'global' : 'local' });
  if (isStatic) compileFirstValue(builder, slot, value ?? ZERO, initialiser);
  else compileStore(builder, slot, value ?? ZERO);
}

/** For a variable that lives for the whole run. Its names are those of `builder`, and `initialiser` calculates it. */
export function compileFirstValue(
  builder: Builder,
  slot: Slot,
  value: Expression,
  initialiser: Builder,
): void {
  const { length } = builder.instructions;
  compileStore(builder, slot, value);
  const instructions = builder.instructions.splice(length);
  const isConstant = instructions.every(
    (each) =>
      each.kind !== 'invoke' &&
      (each.kind !== 'call' || each.definition.logs === 'alone') &&
      readsOf(each).every(({ storage }) => storage !== 'local'),
  );
  if (!isConstant)
    throw builder.mistake(
      `"${slot.name}" gets its first value before main runs, so that must be a constant.`,
    );
  const labels = new Set(instructions.flatMap((each) => ('to' in each ? each.to : [])));
  for (const label of labels) label.index += initialiser.instructions.length - length;
  initialiser.instructions.push(...instructions.map((each) => ({ ...each, isLogged: false })));
}

function compileIf(builder: Builder, { test, yes, no }: Of<'if'>, exits: Exits): void {
  const [otherwise, end] = [builder.label(), builder.label()];
  builder.attempt(() => compileTest(builder, test, otherwise));
  compileStatements(builder, yes, exits);
  if (no.length > 0) builder.emit({ kind: 'jump', to: end });
  builder.put(otherwise);
  compileStatements(builder, no, exits);
  builder.put(end);
}

function compileLoop(
  builder: Builder,
  { test, testAfter, advance, body, place }: Of<'loop'>,
  exits: Exits,
): void {
  const [top, next, end] = [builder.put(builder.label()), builder.label(), builder.label()];
  builder.loopDepth++;
  if (test && !testAfter) builder.attempt(() => compileTest(builder, test, end));
  compileStatements(builder, body, { ...exits, break: end, continue: next });
  builder.put(next);
  builder.place = testAfter ?? place;
  if (test && testAfter) builder.attempt(() => compileTest(builder, test, end));
  if (advance) builder.attempt(() => compileEffect(builder, advance));
  builder.emit({ kind: 'jump', to: top });
  builder.loopDepth--;
  builder.put(end);
}

function compileSwitch(builder: Builder, { value, body }: Of<'switch'>, exits: Exits): void {
  const [dispatch, end] = [builder.label(), builder.label()];
  const cases: NonNullable<Exits['cases']> = [];
  const term = compileValue(builder, value);
  const chosen = variable(builder.hold(converted(term, promoted(term.type))));
  builder.emit({ kind: 'jump', to: dispatch });
  compileStatements(builder, body, { ...exits, break: end, cases });
  builder.emit({ kind: 'jump', to: end });
  builder.put(dispatch);
  for (const { value: match, place, label } of cases) {
    if (match === undefined) continue;
    builder.place = place;
    const test = operation(builder, '!=', chosen, converted(compileValue(builder, match), chosen.type));
    builder.emit({ kind: 'unless', test, to: label });
  }
  builder.emit({ kind: 'jump', to: cases.find((each) => each.value === undefined)?.label ?? end });
  builder.put(end);
}

function compileReturn(builder: Builder, value: Expression | undefined, exits: Exits): void {
  if (value && exits.result.type.kind === 'void')
    throw builder.mistake(`${builder.functionName} is void, and cannot return a value.`);
  if (value) {
    builder.globals.usage.functionsWithResult.add(builder.functionName);
    compileStore(builder, exits.result, value);
  }
  builder.emit({ kind: 'jump', to: exits.return });
}
