import { type Cycles, formatPriority, type Id } from '@rtos/core';
import { formatCount, formatShare } from '@rtos/text';
import {
  Coverage,
  Extremes,
  type InterruptLane,
  type ObjectTrack,
  type Series,
  type Spans,
  TASK_STATES,
  type TaskLane,
  type TaskSpans,
  type Timeline,
} from '@rtos/timeline';
import { formatBytes, formatHex } from '../../format';
import { groupNamesakes, joinTables } from './namesakes';

export const RUNNING = TASK_STATES.indexOf('running');
export const READY = TASK_STATES.indexOf('ready');

interface Labelled {
  readonly name: string;
  /** A few characters beside the name. */
  readonly badge?: string;
  /** The tasks or the interrupt that it shows. */
  readonly ids: readonly Id[];
}

export interface TaskRow extends Labelled {
  readonly kind: 'task';
  readonly isIdle: boolean;
  readonly spans: TaskSpans;
  readonly running: Coverage;
  readonly ready: Coverage;
}

export interface InterruptRow extends Labelled {
  readonly kind: 'interrupt';
  readonly lane: InterruptLane;
  readonly spans: InterruptLane['spans'];
  readonly active: Coverage;
}

/** Stretches with interrupts or the scheduler held off. */
export interface HoldRow extends Labelled {
  readonly kind: 'hold';
  readonly spans: Spans;
  readonly active: Coverage;
  readonly describe: (row: number) => string;
}

export interface LevelRow extends Labelled {
  readonly kind: 'level';
  readonly tone: 'level' | 'heap';
  readonly series: Series;
  readonly extremes: Extremes;
  /** The value at the top of the lane. */
  readonly most: number;
  readonly format: (value: number) => string;
  /** When its object was deleted. */
  readonly goneAt?: Cycles;
}

export interface LoadRow extends Labelled {
  readonly kind: 'load';
}

export type Lane = TaskRow | InterruptRow | HoldRow | LevelRow | LoadRow;

export interface Section {
  readonly title: string;
  readonly lanes: readonly Lane[];
}

/** The most urgent comes first, so that preemption always goes up the screen. */
export function sectionsOf(timeline: Timeline): Section[] {
  const { interrupts, tasks, objects, heap } = timeline;
  const heapLanes = heap
    ? [levelLane('Free heap', 'heap', heap.freeBytes, heap.totalBytes, formatBytes)]
    : [];
  const sections: Section[] = [
    { title: 'Interrupts', lanes: [...interruptLanes(interrupts), ...holdLanes(timeline)] },
    { title: 'Tasks', lanes: taskLanes(tasks) },
    {
      title: 'Resources',
      lanes: [{ kind: 'load', name: 'CPU load', ids: [] }, ...objectLanes(objects), ...heapLanes],
    },
  ];
  return sections.filter(({ lanes }) => lanes.length > 0);
}

export function levelLane(
  name: string,
  tone: LevelRow['tone'],
  series: Series,
  most: number,
  format: LevelRow['format'] = formatShare,
): LevelRow {
  return {
    kind: 'level',
    name,
    ids: [],
    tone,
    series,
    extremes: new Extremes(series),
    most: Math.max(1, most),
    format,
  };
}

function interruptLanes(interrupts: readonly InterruptLane[]): InterruptRow[] {
  return interrupts
    .filter(({ role }) => role !== 'start')
    .sort((a, b) => a.priority - b.priority || b.irq - a.irq)
    .map((lane) => ({
      kind: 'interrupt',
      name: lane.name,
      badge: formatPriority(lane.priority),
      ids: [lane.id],
      lane,
      spans: lane.spans,
      active: new Coverage(lane.spans),
    }));
}

function holdLanes({ masked, schedulerSuspended }: Timeline): HoldRow[] {
  const lane = (name: string, spans: Spans, describe: HoldRow['describe']): HoldRow[] =>
    spans.length > 0 ? [{ kind: 'hold', name, ids: [], spans, active: new Coverage(spans), describe }] : [];
  return [
    ...lane('Masked', masked, (row) =>
      masked.global[row] ? 'all masked' : `masked from ${formatPriority(masked.level[row] as number)}`,
    ),
    ...lane('Scheduler suspended', schedulerSuspended, () => 'suspended'),
  ];
}

function taskLanes(tasks: readonly TaskLane[]): TaskRow[] {
  const tookTime = ({ spans }: TaskLane): boolean => new Coverage(spans).upTo(Infinity) > 0;
  const shown = tasks.filter((task) => task.role !== 'main' || tasks.length === 1 || tookTime(task));
  const rank = ({ role, priority }: TaskLane): number =>
    role === 'main' ? -2 : role === 'idle' ? -1 : priority;
  return groupNamesakes(
    shown,
    ({ spans }) => spans.start[0] ?? -Infinity,
    ({ spans }) => spans.end.at(-1) ?? Infinity,
  )
    .sort(([a], [b]) => rank(b) - rank(a))
    .map((group) => {
      const [{ name, role, priority }] = group;
      const spans = joinTables(group.map((task) => task.spans));
      return {
        kind: 'task',
        name: group.length > 1 ? `${name} ×${formatCount(group.length)}` : name,
        badge: role === 'main' ? undefined : String(priority),
        ids: group.map(({ id }) => id),
        isIdle: role === 'idle',
        spans,
        running: new Coverage(spans, (row) => spans.state[row] === RUNNING),
        ready: new Coverage(spans, (row) => spans.state[row] === READY),
      };
    });
}

function objectLanes(objects: readonly ObjectTrack[]): LevelRow[] {
  const shown = objects.filter(({ kind }) => kind !== 'co-routine');
  return groupNamesakes(
    shown,
    ({ level }) => level.at[0] ?? -Infinity,
    ({ deletedAt }) => deletedAt ?? Infinity,
  ).map(objectLane);
}

function objectLane(namesakes: [ObjectTrack, ...ObjectTrack[]]): LevelRow {
  const [first] = namesakes;
  const levels = joinTables(namesakes.map(({ level }) => level));
  // A mutex's level is 0 while it is held, and that is the time to mark.
  const marked = (level: number): number => (first.kind.endsWith('mutex') ? 1 - level : level);
  const series = { ...levels, value: levels.value.map(marked) };
  const most = series.value.reduce((a, b) => Math.max(a, b), first.capacity);
  const lane = levelLane(first.name, 'level', series, most, (value) => formatLevel(first, marked(value)));
  return { ...lane, goneAt: namesakes.at(-1)?.deletedAt };
}

export function formatLevel(
  { kind, capacity }: Pick<ObjectTrack, 'kind' | 'capacity'>,
  level: number,
): string {
  if (kind === 'event-group') return formatHex(level, 2);
  if (kind === 'timer') return level ? 'active' : 'dormant';
  if (kind === 'mutex' || kind === 'recursive-mutex') return level ? 'free' : 'held';
  return `${formatCount(level)} / ${formatCount(capacity)}`;
}
