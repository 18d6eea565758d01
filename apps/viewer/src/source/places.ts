import { type BacktraceFrame, type Id, type SystemState } from '@rtos/core';
import type { ContextView, MachineView } from '@rtos/firmware';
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
  readonly frames: readonly (BacktraceFrame & { readonly isLibrary?: boolean })[];
  readonly context?: ContextView;
}

/** The innermost call that the user wrote, or else the innermost that has a line. */
export function ownDepthIn(frames: Whereabouts['frames']): number {
  const own = frames.findIndex(({ source, isLibrary }) => source && !isLibrary);
  return own >= 0
    ? own
    : Math.max(
        0,
        frames.findIndex(({ source }) => source),
      );
}

/** From the machine itself. The calls of a handler lead on into those of whatever it interrupted. */
export function whereaboutsOf(
  trace: Trace,
  state: SystemState,
  { running, tasks }: MachineView,
): Whereabouts[] {
  // Among the events of one cycle, the machine may be a step ahead of the trace.
  const actors = actorsIn(state);
  const isTask = state.tasks.some(({ id }) => id === running.id) || running.id === state.thread;
  const others = actors.flatMap((actor) =>
    tasks.filter(({ id }) => id === actor.id).map((context) => ({ ...actor, context })),
  );
  return [{ id: running.id, state: isTask ? 'running' : 'active', context: running }, ...others].map(
    (actor) => ({
      ...actor,
      name: trace.nameOf(actor.id),
      frames: actor.context.calls,
    }),
  );
}

/** Whoever runs comes first. */
function actorsIn({ handlers, thread, tasks }: SystemState): Pick<Whereabouts, 'id' | 'state'>[] {
  const others = tasks.filter(({ id }) => id !== thread).sort((a, b) => b.priority - a.priority);
  return [
    ...handlers.toReversed().map((id, depth) => ({ id, state: depth === 0 ? 'active' : 'interrupted' })),
    { id: thread, state: handlers.length > 0 ? 'interrupted' : 'running' },
    ...others.map(({ id, state }) => ({ id, state })),
  ];
}

/** A trace knows only the last call of each, which is where it is or last was. */
export function whereaboutsIn(trace: Trace, state: SystemState, { index }: Cursor): Whereabouts[] {
  const actors = actorsIn(state);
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
