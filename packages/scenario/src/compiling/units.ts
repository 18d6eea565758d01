// A time such as `5ms` is a number of ticks for a wait, and of cycles for work. What it stands beside decides.
import type { Unit } from '../calls/definition';
import type { Expression } from '../syntax/tree';
import type { CType } from '../syntax/types';
import type { Builder } from './builder';
import type { Slot } from './instructions';

/** The operands whose unit is that of the whole. */
function operandsOf(expression: Expression): Expression[] {
  if (expression.kind === 'binary') return [expression.left, expression.right];
  if (expression.kind === 'choice') return [expression.yes, expression.no];
  return expression.kind === 'unary' || expression.kind === 'cast' ? [expression.operand] : [];
}

const leavesOf = (expression: Expression): Expression[] => [
  expression,
  ...operandsOf(expression).flatMap(leavesOf),
];

/** The unit that an expression's variables and calls show it to have. */
export function unitOf(builder: Builder, expression: Expression): Unit | undefined {
  const units = leavesOf(expression).map((leaf) => {
    if (leaf.kind === 'call')
      return builder.globals.surroundings.findCall(leaf.name)?.result === 'ticks' && 'ticks';
    const term = leaf.kind === 'name' ? builder.find(leaf.name) : undefined;
    if (term?.type.kind === 'ticks') return 'ticks';
    return term?.kind === 'variable' && builder.globals.usage.holdsCycles(term.slot) && 'cycles';
  });
  return (['ticks', 'cycles'] as const).find((unit) => units.includes(unit));
}

/** The unit of a value that is to be stored. Any variable but a `TickType_t` keeps a time in cycles. */
export function unitForStoring(
  builder: Builder,
  target: Pick<Slot, 'owner' | 'name'> & { type: CType },
  value: Expression,
): Unit {
  const unit = target.type.kind === 'ticks' ? 'ticks' : unitOf(builder, value);
  if (unit !== 'ticks' && leavesOf(value).some(({ kind }) => kind === 'time'))
    builder.globals.usage.noteCyclesIn(target);
  return unit ?? 'cycles';
}
