import { type Id, NO_ID, type ObjectKind, type WaitReason } from '@rtos/core';
import { TASK_STATES, type TaskSpans, WAIT_REASONS } from './model';

const WAITS: Readonly<Record<WaitReason, string>> = {
  delay: 'delay',
  period: 'next period',
  send: 'send to',
  receive: 'receive from',
  bits: 'bits of',
  notification: 'notification',
  timers: 'timer commands',
};

/** A mutex or a semaphore is taken, and not received from. */
export const isTaken = (kind: ObjectKind | undefined): boolean => /(?:mutex|semaphore)$/.test(kind ?? '');

/** A span in words, such as `blocked: receive from bytes` or `running at inherited priority 3`. */
export function describeTaskSpan(
  spans: TaskSpans,
  row: number,
  nameOf: (id: Id) => string,
  kindOf?: (id: Id) => ObjectKind | undefined,
): string {
  const state = TASK_STATES[spans.state[row] as number];
  const reason = WAIT_REASONS[spans.reason[row] as number];
  const object = spans.object[row] as number;
  const priority = spans.priority[row] as number;
  const inherited =
    priority > (spans.basePriority[row] as number) ? ` at inherited priority ${priority}` : '';
  if (reason === undefined) return `${state}${inherited}`;
  const named = reason === 'send' || reason === 'receive' || reason === 'bits';
  // On a firmware's own kernel, only the wait is seen.
  if (named && object === NO_ID) return `${state}${inherited}: an object`;
  const wait = reason === 'receive' && isTaken(kindOf?.(object)) ? 'take' : WAITS[reason];
  return `${state}${inherited}: ${wait}${named ? ` ${nameOf(object)}` : ''}`;
}
