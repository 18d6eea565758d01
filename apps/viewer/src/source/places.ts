import { type BacktraceFrame, type Id, MAIN_ID, type SystemState } from '@rtos/core';
import type { Trace } from '@rtos/trace';
import { sentenceAt } from '../events/sentences';
import type { Cursor } from '../session/store';

/** How far back to look, which keeps a drag of the cursor smooth. */
const MOST_EVENTS_BACK = 50_000;

/** Where a task or a handler is in the code. */
export interface Whereabouts {
  readonly id: Id;
  readonly name: string;
  /** Such as `running` or `blocked`. */
  readonly state: string;
  /** From the innermost call. */
  readonly frames: readonly BacktraceFrame[];
}

/** Whoever runs comes first. A trace knows only the last call of each, which is where it is or last was. */
export function whereaboutsIn(
  trace: Trace,
  { handlers, thread, tasks }: SystemState,
  { index }: Cursor,
): Whereabouts[] {
  const others = tasks.filter(({ id }) => id !== thread).sort((a, b) => b.priority - a.priority);
  const actors = [
    ...handlers.toReversed().map((id, depth) => ({ id, state: depth === 0 ? 'active' : 'interrupted' })),
    { id: thread, state: handlers.length > 0 ? 'interrupted' : 'running' },
    ...others.filter(({ id }) => id !== MAIN_ID),
  ];
  const calls = new Map<Id, number>();
  const wanted = new Set(actors.map(({ id }) => id));
  for (let at = index; at >= Math.max(0, index - MOST_EVENTS_BACK) && wanted.size > 0; at--) {
    const type = trace.typeOf(at);
    if (type === 'callStarted' && wanted.delete(trace.actorOf(at))) calls.set(trace.actorOf(at), at);
    // What a handler did before this entry is over.
    else if (type === 'interruptEntered' && at + 1 < trace.length) wanted.delete(trace.actorOf(at + 1));
  }
  return actors.map(({ id, state }) => {
    const call = calls.has(id) ? sentenceAt(trace, calls.get(id) as number) : undefined;
    return {
      id,
      name: trace.nameOf(id),
      state,
      frames: call ? [{ function: call.text, source: call.source }] : [],
    };
  });
}
