import { readTrace } from '@rtos/trace';
import { arrange } from '../timeline/layout/arrangement';
import { fitted, wholeOf } from '../timeline/layout/range';
import { JobRunner } from '../worker/job-runner';
import { failureOf, type Report } from '../worker/protocol';
import { takePlaceFromAddress } from './address';
import { cursorAt, goToArrival, goToFinding } from './navigation';
import { type Opening, type Origin, type Run, type Session, session, update } from './store';

/** The worker of the trace on show may still be analysing it when the next trace turns out to be bad. */
let opening: JobRunner | undefined;
let analysing: JobRunner | undefined;

/** Shows a trace as soon as it is laid out, and its findings and statistics when they follow. */
export async function openTrace(recorded: Opening, origin: Origin): Promise<void> {
  opening?.stop();
  const runner = (opening = new JobRunner());
  update({ activity: `Opening ${origin.name}` });
  try {
    const laidOut = runner.ask('layOut', recorded.bytes);
    await nextTask();
    const trace = readTrace(recorded.bytes);
    const run: Run = { ...recorded, origin, trace, timeline: await laidOut };

    analysing?.stop();
    [opening, analysing] = [undefined, runner];
    const previous = session().run;
    const isRerun =
      origin.kind !== 'file' && previous?.origin.kind === origin.kind && previous.origin.name === origin.name;
    if (!isRerun) arrange({ filter: '', pinned: [] });
    const known = isRerun ? keptPlace(previous, run) : takePlaceFromAddress(run);
    const place = known ?? firstPlace(run);
    update({
      run,
      report: undefined,
      activity: undefined,
      measured: undefined,
      ...place,
    });

    const report = await runner.ask('analyse');
    update({ report });
    if (!known && session().cursor === place.cursor) showFirstFinding(run, report);
  } catch (error) {
    update({
      activity: undefined,
      failure: { source: { file: origin.name }, message: failureOf(error).message },
    });
  } finally {
    runner.stop();
  }
}

/** Lets the worker start, and the page say what it is doing, before this thread reads the trace too. */
const nextTask = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, 20));

function firstPlace({ trace }: Run): Partial<Session> {
  return {
    view: wholeOf(trace),
    cursor: cursorAt(trace, (trace.start + trace.end) / 2),
    selectedTask: undefined,
  };
}

/** After an edit, the user wants to see what has changed at the place that they were looking at. */
function keptPlace(previous: Run, { trace }: Run): Partial<Session> {
  const { view, cursor } = session();
  const wasWhole = view.from <= previous.trace.start && view.to >= previous.trace.end;
  return {
    view: wasWhole ? wholeOf(trace) : fitted(view, wholeOf(trace)),
    cursor: cursorAt(trace, cursor.at),
  };
}

/** A replay opens at the interrupt that it moved, since that is the cause of whatever it finds. */
function showFirstFinding({ trace, timeline }: Run, { findings }: Report): void {
  const fault = findings.find(({ severity }) => severity === 'fault');
  const finding = fault ?? findings[0];
  const moved = timeline.variations.findLast(
    ({ what, from, cycles }) => what === 'arrival' && from + cycles <= (finding?.at ?? Infinity),
  );
  if (fault || finding?.code === 'data-race') update({ tab: 'findings' });
  if (finding?.code === 'data-race') goToFinding(finding);
  else if (moved) goToArrival(moved.from + moved.cycles);
  else if (finding) update({ cursor: cursorAt(trace, finding.at) });
}
