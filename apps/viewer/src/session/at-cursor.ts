import type { Id, RtosEvent, SystemState } from '@rtos/core';
import type { Trace } from '@rtos/trace';
import { useDeferredValue, useMemo } from 'react';
import { type Cursor, useRun, useSession } from './store';

/** How far back to look for a call, which keeps a drag of the cursor smooth. */
const MOST_EVENTS_BACK = 20_000;

/** It lags behind a quick drag, so that the panels never hold the timeline up. */
export function useStateAtCursor(): SystemState {
  const { trace } = useRun();
  const { at, index } = useDeferredValue(useSession(({ cursor }) => cursor));
  return useMemo(() => {
    const isAmongEvents = index < trace.indexAt(at) && trace.timeOf(index) === at;
    return isAmongEvents ? trace.stateAfter(index) : trace.stateAt(at);
  }, [trace, at, index]);
}

/** The last call of the innermost handler or the task. The kernel's own handlers make none. */
export function lastCallIn(
  trace: Trace,
  { thread, handlers }: SystemState,
  cursor: Cursor,
): RtosEvent<'callStarted'> | undefined {
  return lastCallOf(trace, handlers.at(-1) ?? thread, cursor) ?? lastCallOf(trace, thread, cursor);
}

function lastCallOf(trace: Trace, actor: Id, { index }: Cursor): RtosEvent<'callStarted'> | undefined {
  for (let at = index; at >= Math.max(0, index - MOST_EVENTS_BACK); at--) {
    if (trace.actorOf(at) === actor && trace.typeOf(at) === 'callStarted')
      return trace.event(at) as RtosEvent<'callStarted'>;
  }
  return undefined;
}
