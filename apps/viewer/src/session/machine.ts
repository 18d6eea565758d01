import type { Instant, MachineView } from '@rtos/firmware';
import type { Trace } from '@rtos/trace';
import { useMemo } from 'react';
import { type Answer, useAnswer } from '../ui/use-answer';
import { type Cursor, type Run, session, useRun, useSession } from './store';

/** By run, the last question that was put. */
const questions = new WeakMap<Run, Promise<unknown>>();

/** The registers, calls and stacks at the cursor, if the run's host can run the firmware again. */
export function useMachineAtCursor(): Answer<MachineView | undefined> {
  const run = useRun();
  const cursor = useSession((now) => now.cursor);
  const canAsk = run.timeline.firmware !== undefined && run.host?.machine !== undefined;
  return useAnswer(useMemo(() => (canAsk ? () => ask(run, cursor) : undefined), [canAsk, run, cursor]));
}

/** One question at a time. Those that the cursor has left by their turn are never put. */
function ask(run: Run, cursor: Cursor): Promise<MachineView | undefined> {
  const put = (): Promise<MachineView> | undefined =>
    session().cursor === cursor ? run.host?.machine?.(instantOf(run.trace, cursor)) : undefined;
  const answer = (questions.get(run) ?? Promise.resolve()).then(put, put);
  questions.set(run, answer);
  return answer;
}

function instantOf(trace: Trace, { at, index }: Cursor): Instant {
  if (trace.timeOf(index) !== at) return { at };
  const type = trace.typeOf(index);
  let before = 0;
  for (let earlier = index - 1; earlier >= 0 && trace.timeOf(earlier) === at; earlier--)
    if (trace.typeOf(earlier) === type) before++;
  return { at, event: { type, before } };
}
