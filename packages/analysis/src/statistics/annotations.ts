import type { Cycles } from '@rtos/core';
import type { ActorState } from '../state/actors';
import type { RunState } from '../state/run-state';
import type { Collector } from './collector';
import { Samples } from './samples';

/** A design may make up names, or start intervals that it never ends, for ever. */
const MOST_NAMES = 256;
const MOST_OPEN = 1024;

interface Mark {
  count: number;
  lastAt: Cycles;
  readonly spacing: Samples;
}

interface Interval {
  readonly open: { readonly by: ActorState; readonly at: Cycles }[];
  unfinished: number;
  readonly duration: Samples;
}

type Value = Record<'count' | 'sum' | 'min' | 'max' | 'last', number>;

/** The design's own marks, intervals and values. */
export function collectAnnotations(state: RunState): Collector<'marks' | 'intervals' | 'values'> {
  const marks = new Map<string, Mark>();
  const intervals = new Map<string, Interval>();
  const values = new Map<string, Value>();

  return {
    on: {
      marked: ({ name, at }) => {
        const mark = rowOf(marks, name, () => ({ count: 0, lastAt: at, spacing: new Samples() }));
        if (mark.count++ > 0) mark.spacing.add(at - mark.lastAt, mark.lastAt);
        mark.lastAt = at;
      },
      intervalStarted: ({ name, at }) => {
        const interval = rowOf(intervals, name, () => ({ open: [], unfinished: 0, duration: new Samples() }));
        interval.unfinished++;
        if (interval.open.push({ by: state.running, at }) > MOST_OPEN) interval.open.shift();
      },
      intervalEnded: ({ name, at }) => {
        const interval = intervals.get(name);
        const own = interval?.open.findLastIndex(({ by }) => by === state.running) ?? -1;
        const [start] = interval?.open.splice(Math.max(0, own), 1) ?? [];
        if (interval === undefined || start === undefined) return;
        interval.unfinished--;
        interval.duration.add(at - start.at, start.at);
      },
      valueLogged: ({ name, value }) => {
        if (!Number.isFinite(value)) return;
        const row = rowOf(values, name, () => ({ count: 0, sum: 0, min: value, max: value, last: value }));
        row.count++;
        row.sum += value;
        row.min = Math.min(row.min, value);
        row.max = Math.max(row.max, value);
        row.last = value;
      },
    },
    read: () => ({
      marks: [...marks].map(([name, { count, spacing }]) => ({ name, count, spacing: spacing.summarise() })),
      intervals: [...intervals].map(([name, { duration, unfinished }]) => ({
        name,
        duration: duration.summarise(),
        unfinished,
      })),
      values: [...values].map(([name, { count, sum, min, max, last }]) => ({
        name,
        count,
        min,
        mean: sum / count,
        max,
        last,
      })),
    }),
  };
}

function rowOf<Row>(rows: Map<string, Row>, name: string, create: () => Row): Row {
  const row = rows.get(name) ?? create();
  if (rows.size < MOST_NAMES) rows.set(name, row);
  return row;
}
