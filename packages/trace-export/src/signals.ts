// A timeline as the wires and buses of a waveform.
import type { Cycles } from '@rtos/core';
import {
  type InterruptLane,
  type Series,
  type Spans,
  TASK_STATES,
  type TaskLane,
  type Timeline,
} from '@rtos/timeline';
import { runsOf } from './common';

/** No value means that there is nothing to show, as for a task that does not exist. */
export type Change = readonly [at: Cycles, value: number | undefined, closesSpan?: boolean];
type Changes = Generator<Change, void>;

export interface Signal {
  readonly name: string;
  readonly width: number | 'real';
  /** Before the first change. */
  readonly initial?: number;
  /** In order of time. Of several at one time, the last counts. */
  readonly changes: Iterator<Change, void>;
}

export interface Scope {
  readonly name: string;
  readonly members: readonly (Scope | Signal)[];
}

const RUNNING = TASK_STATES.indexOf('running');

export function signalsOf(timeline: Timeline): Scope {
  const { cpuLoad, masked, schedulerSuspended, heap } = timeline;
  const kernel: Signal[] = [
    { name: 'cpu_load', width: 'real', changes: pointsOf(cpuLoad) },
    { name: 'masked', width: 1, initial: 0, changes: during(masked, () => 1, 0) },
    { name: 'scheduler_suspended', width: 1, initial: 0, changes: during(schedulerSuspended, () => 1, 0) },
  ];
  const objects = timeline.objects.map(({ name, level, deletedAt }): Signal => {
    return { name, width: 32, changes: pointsOf(level, deletedAt) };
  });
  const heapSignals: Signal[] = !heap
    ? []
    : [
        { name: 'free_bytes', width: 32, changes: pointsOf(heap.freeBytes) },
        { name: 'largest_free_bytes', width: 32, changes: pointsOf(heap.largestFreeBytes) },
        { name: 'fragmentation', width: 'real', changes: pointsOf(heap.fragmentation) },
      ];
  const groups: Scope[] = [
    { name: 'kernel', members: kernel },
    { name: 'interrupts', members: timeline.interrupts.map(interruptScope) },
    { name: 'tasks', members: timeline.tasks.map(taskScope) },
    { name: 'objects', members: objects },
    { name: 'heap', members: heapSignals },
    { name: 'design', members: annotationsOf(timeline) },
  ];
  return { name: 'rtos', members: groups.filter(({ members }) => members.length > 0) };
}

function annotationsOf({ values, marks, intervals }: Timeline): Signal[] {
  return [
    ...values.map(({ name, series }): Signal => ({ name, width: 'real', changes: pointsOf(series) })),
    ...intervals.map(({ name, spans }): Signal => ({
      name,
      width: 1,
      initial: 0,
      changes: during(spans, () => 1, 0),
    })),
    ...marks.map(({ name, instants: { at } }): Signal => {
      const changes = Array.from(at, (time, before): Change => [time, before + 1]).values();
      return { name, width: 32, initial: 0, changes };
    }),
  ];
}

/** What takes no time leaves no pulse, so `runs` and `entries` count it. */
function taskScope({ name, spans }: TaskLane): Scope {
  const { state, priority } = spans;
  return {
    name,
    members: [
      {
        name: 'running',
        width: 1,
        initial: 0,
        changes: during(spans, (row) => Number(state[row] === RUNNING), 0),
      },
      { name: 'state', width: 3, changes: during(spans, (row) => state[row]) },
      { name: 'priority', width: 12, changes: during(spans, (row) => priority[row]) },
      { name: 'runs', width: 32, initial: 0, changes: taskRuns(spans) },
    ],
  };
}

function interruptScope(lane: InterruptLane): Scope {
  return {
    name: lane.name,
    members: [
      {
        name: 'active',
        width: 1,
        initial: 0,
        changes: during(lane.spans, (row) => Number(lane.spans.count[row] === 1), 0),
      },
      { name: 'entries', width: 32, initial: 0, changes: entries(lane) },
    ],
  };
}

function* during(
  { length, start, end }: Spans,
  valueOf: (row: number) => number | undefined,
  between?: number,
): Changes {
  for (let row = 0; row < length; row++) {
    yield [start[row] as number, valueOf(row)];
    yield [end[row] as number, between, true];
  }
}

function* pointsOf({ length, at, value }: Series, endsAt?: Cycles): Changes {
  for (let row = 0; row < length; row++) yield [at[row] as number, value[row]];
  if (endsAt !== undefined) yield [endsAt, undefined];
}

/** A change of priority begins a span, but not a run. */
function* taskRuns({ length, start, state, priority, basePriority }: TaskLane['spans']): Changes {
  for (let row = 0, runs = 0; row < length; row++) {
    const changedPriority =
      priority[row] !== priority[row - 1] || basePriority[row] !== basePriority[row - 1];
    const goesOn = state[row - 1] === RUNNING && changedPriority;
    if (state[row] === RUNNING && !goesOn) yield [start[row] as number, ++runs];
  }
}

function* entries(lane: InterruptLane): Changes {
  let total = 0;
  for (const { start, count } of runsOf(lane)) yield [start, (total += count)];
}
