import type { Actor } from '@rtos/core';
import type { ActorState } from '../state/actors';
import { Task } from '../state/waiting';

/** Such as `a, b and c`. */
export function listed(items: readonly string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

export function capitalised(text: string): string {
  return text.startsWith('main') ? text : text.charAt(0).toUpperCase() + text.slice(1);
}

export function labelOf({ kind, name }: Actor): string {
  return kind === 'main' ? 'main' : `${kind} "${name}"`;
}

/** Such as `task "parser" (priority 2)`. */
export function ranked(runner: ActorState): string {
  const isKnown = runner instanceof Task && !Number.isNaN(runner.basePriority);
  return isKnown ? `${runner.label} (priority ${runner.basePriority})` : runner.label;
}

/** Who is making which call, for folding repeats. The line is no part of it, as it is not always known. */
export function callerKey({ name, call }: Pick<ActorState, 'name' | 'call'>): string {
  return `${name}\n${call}`;
}

/** What a task that is not ready is doing, such as `waiting for queue "jobs"`. */
export function describeWait({ status, waitReason, waitObject }: Task): string {
  if (status !== 'blocked') return status;
  if (waitReason === 'notification') return 'waiting for a notification';
  if (waitObject === undefined) return 'in a delay';
  const what = { send: 'room in ', bits: 'bits of ' }[waitReason as string] ?? '';
  return `waiting for ${what}${waitObject.label}`;
}
