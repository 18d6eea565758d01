// What lies under the pointer: the edge to snap to, and the words for a tooltip.
import { type Cycles, NO_ID } from '@rtos/core';
import { counted, formatDuration, formatMoment, formatShare } from '@rtos/text';
import {
  ACTIVITIES,
  cpuLoadBetween,
  describeTaskSpan,
  instantsBetween,
  spanAt,
  type Spans,
  valueAt,
} from '@rtos/timeline';
import { lastAtMost } from '@rtos/trace';
import type { Run } from '../../session/store';
import {
  type InterruptRow,
  type Lane,
  type LevelRow,
  type MomentRow,
  READY,
  RUNNING,
  type TaskRow,
} from './lanes';
import type { Scale } from './scale';

const SNAP_PX = 5;
const CROWD_PX = 16;
const CROWD = 4;
const LOAD_WINDOW_PX = 4;

type Fact = readonly [label: string, value: string];

export interface Description {
  readonly title: string;
  readonly summary: string;
  readonly facts: readonly Fact[];
}

/** The nearest change in the lane if that is within a few pixels, and otherwise the time itself. */
export function snapped(lane: Lane | undefined, time: Cycles, scale: Scale): Cycles {
  if (lane === undefined || lane.kind === 'load') return time;
  const columns =
    'spans' in lane
      ? [lane.spans.start, lane.spans.end]
      : [lane.kind === 'level' ? lane.series.at : lane.instants.at];
  const edges = columns.flatMap((times) => {
    const before = lastAtMost(times, time);
    return [times[before] ?? -Infinity, times[before + 1] ?? Infinity];
  });
  const nearest = edges.reduce((a, b) => (Math.abs(b - time) < Math.abs(a - time) ? b : a));
  return Math.abs(nearest - time) <= SNAP_PX * scale.cyclesPerPx ? nearest : time;
}

/** Whole ticks, so that periodic work does not beat against the windows that load is shown in. */
export function loadWindow({ trace }: Run, scale: Scale): Cycles {
  const tick = Math.max(1, trace.reset.tickPeriod);
  return Math.ceil((LOAD_WINDOW_PX * scale.cyclesPerPx) / tick) * tick;
}

/** Nothing while its object does not exist. */
export function levelAt({ series, goneAt = Infinity }: LevelRow, time: Cycles): number | undefined {
  return time < goneAt ? valueAt(series, time) : undefined;
}

export function describeAt(run: Run, lane: Lane, time: Cycles, scale: Scale): Description | undefined {
  const { cpu, cpuClockHz, start, end } = run.timeline;
  const title = lane.name;
  if (lane.kind === 'load') {
    const window = loadWindow(run, scale);
    const from = Math.floor(time / window) * window;
    const load = cpuLoadBetween(cpu, Math.max(from, start), Math.min(from + window, end));
    return { title, summary: formatShare(load), facts: [['Over', formatDuration(window, cpuClockHz)]] };
  }
  if (lane.kind === 'level') {
    const value = levelAt(lane, time);
    return value === undefined ? undefined : { title, summary: lane.format(value), facts: [] };
  }
  if (lane.kind === 'moments') {
    const row = momentNear(lane, time, scale);
    const at = formatMoment(lane.instants.at[row] ?? 0, cpuClockHz);
    return row < 0 ? undefined : { title, summary: lane.describe?.(row) ?? 'marked', facts: [['At', at]] };
  }

  const row = spanNear(lane.spans, time, scale);
  if (row < 0) return describeCrowd(run, lane, time, scale);
  const [from, to] = [lane.spans.start[row] as number, lane.spans.end[row] as number];
  const facts: Fact[] = [
    ['From', formatMoment(from, cpuClockHz)],
    [
      'For',
      to > from ? `${formatDuration(to - from, cpuClockHz)} · ${counted(to - from, 'cycle')}` : 'no time',
    ],
  ];
  facts.push(...(describeCrowd(run, lane, time, scale)?.facts ?? []));
  if (lane.kind === 'stretch') return { title, summary: lane.describe(row)[0] ?? '', facts };
  if (lane.kind === 'processor')
    return {
      title: run.trace.nameOf(cpu.actor[row] as number),
      summary: ACTIVITIES[cpu.activity[row] as number] ?? '',
      facts,
    };
  if (lane.kind === 'interrupt') return describeHandler(lane, row, facts, cpuClockHz);
  const summary = describeTaskSpan(
    lane.spans,
    row,
    (id) => run.trace.nameOf(id),
    (id) => run.trace.kindOf(id),
  );
  return { title, summary, facts: [...facts, ...wakeFacts(run, lane, row)] };
}

/** The row of the moment under the pointer, or -1. */
export function momentNear({ instants }: MomentRow, time: Cycles, scale: Scale): number {
  const reach = SNAP_PX * scale.cyclesPerPx;
  const before = lastAtMost(instants.at, time);
  const distance = (row: number): Cycles => Math.abs((instants.at[row] ?? Infinity) - time);
  const row = distance(before + 1) < distance(before) ? before + 1 : before;
  return distance(row) <= reach ? row : -1;
}

/** Where many spans lie under the pointer, what they come to. */
function describeCrowd({ timeline }: Run, lane: Lane, time: Cycles, scale: Scale): Description | undefined {
  const occupancy = 'active' in lane ? lane.active : lane.kind === 'task' ? lane.running : undefined;
  const reach = CROWD_PX * scale.cyclesPerPx;
  const [from, to] = [Math.max(time - reach, timeline.start), Math.min(time + reach, timeline.end)];
  const count = occupancy?.countBetween(from, to) ?? 0;
  if (!occupancy || count < CROWD) return undefined;
  const share = ('processor' in lane ? lane.processor.all : occupancy).shareOf(from, to);
  const around = `${counted(count, 'time')} in ${formatDuration(to - from, timeline.cpuClockHz)}, ${formatShare(share)} of it`;
  return { title: lane.name, summary: '', facts: [['Around here', around]] };
}

/** A span of no length is drawn as a mark, and can be pointed at like one. */
function spanNear(spans: Spans, time: Cycles, scale: Scale): number {
  const within = spanAt(spans, time);
  if (within >= 0) return within;
  const reach = SNAP_PX * scale.cyclesPerPx;
  const row = lastAtMost(spans.start, time + reach);
  return row >= 0 && (spans.end[row] as number) >= time - reach ? row : -1;
}

function describeHandler(
  { name, spans }: InterruptRow,
  row: number,
  facts: Fact[],
  cpuClockHz: number,
): Description {
  const [count, depth] = [spans.count[row] as number, spans.depth[row] as number];
  if (count > 1) return { title: name, summary: `${counted(count, 'tick')} that only counted`, facts };
  const pending = (spans.start[row] as number) - (spans.pendedAt[row] as number);
  return {
    title: name,
    summary: depth > 0 ? `running, nested in ${counted(depth, 'handler')}` : 'running',
    facts: pending > 0 ? [...facts, ['Pending for', formatDuration(pending, cpuClockHz)]] : facts,
  };
}

function wakeFacts({ timeline: { wakes }, trace }: Run, { spans, ids }: TaskRow, row: number): Fact[] {
  const isAwake = spans.state[row] === RUNNING || spans.state[row] === READY;
  const at = (isAwake ? spans.start : spans.end)[row] as number;
  const { from, to } = instantsBetween(wakes, at, at);
  for (let wake = from; wake < to; wake++) {
    if (!ids.includes(wakes.to[wake] as number)) continue;
    const object = wakes.object[wake] as number;
    const through = object === NO_ID ? '' : `, through ${trace.nameOf(object)}`;
    return [['Woken by', `${trace.nameOf(wakes.from[wake] as number)}${through}`]];
  }
  return [];
}
