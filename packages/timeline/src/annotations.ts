import type { Cycles, Id, RtosEvent } from '@rtos/core';
import type { Timeline } from './model';
import { SeriesTable } from './series-table';
import { type Moment, SpanTable } from './span-table';
import { InstantTable } from './instant-table';

/** Intervals of one name that are open at once each take a row. Any beyond this many are not drawn. */
const MOST_ROWS = 32;

interface OpenInterval {
  readonly by: Id;
  readonly spans: SpanTable<Record<never, never>> | undefined;
}

interface Intervals {
  readonly rows: SpanTable<Record<never, never>>[];
  /** The oldest first. */
  readonly open: OpenInterval[];
}

/** What the design itself recorded: values, marks and intervals. */
export class AnnotationBuilder {
  private readonly values = new Map<string, SeriesTable>();
  private readonly marks = new Map<string, InstantTable>();
  private readonly intervals = new Map<string, Intervals>();

  log(moment: Moment, { name, value }: RtosEvent<'valueLogged'>): void {
    if (Number.isFinite(value)) entryOf(this.values, name, () => new SeriesTable()).set(moment, value);
  }

  mark(moment: Moment, name: string): void {
    entryOf(this.marks, name, () => new InstantTable()).add(moment);
  }

  start(moment: Moment, name: string, by: Id): void {
    const { rows, open } = entryOf(this.intervals, name, () => ({ rows: [], open: [] }));
    if (rows.length < MOST_ROWS && rows.every(({ isOpen }) => isOpen)) rows.push(new SpanTable({}));
    const spans = rows.find(({ isOpen }) => !isOpen);
    spans?.open(moment);
    if (open.length < MOST_ROWS * 2) open.push({ by, spans });
  }

  end({ at }: Moment, name: string, by: Id): void {
    const open = this.intervals.get(name)?.open ?? [];
    const own = open.findLastIndex((interval) => interval.by === by);
    open.splice(Math.max(0, own), 1)[0]?.spans?.close(at, true);
  }

  finish(end: Cycles): Pick<Timeline, 'values' | 'marks' | 'intervals'> {
    return {
      values: Array.from(this.values, ([name, series]) => ({ name, series: series.finish() })),
      marks: Array.from(this.marks, ([name, instants]) => ({ name, instants: instants.finish() })),
      intervals: [...this.intervals].flatMap(([name, { rows }]) =>
        rows.map((spans) => {
          spans.close(end, true);
          return { name, spans: spans.finish() };
        }),
      ),
    };
  }
}

function entryOf<Entry>(entries: Map<string, Entry>, name: string, create: () => Entry): Entry {
  if (!entries.has(name)) entries.set(name, create());
  return entries.get(name) as Entry;
}
