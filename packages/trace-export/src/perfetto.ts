// Trace Event JSON, as Perfetto reads it. Both ends of a slice are rounded to nanoseconds before its length is taken,
// so neighbours never overlap.
import type { Cycles, Id } from '@rtos/core';
import {
  buildTimeline,
  describeTaskSpan,
  type Series,
  type Spans,
  TASK_STATES,
  type Timeline,
} from '@rtos/timeline';
import type { Trace } from '@rtos/trace';
import { inPieces, runsOf, timeScale } from './common';
import { layOutArrows, type Sliver } from './perfetto-arrows';
import { type Entry, foldingInstants } from './perfetto-instants';

type Entries = Generator<Entry, void>;

interface Track {
  readonly pid: number;
  readonly tid: number;
}

const PROCESSES = { Interrupts: 1, Tasks: 2, Kernel: 3, Objects: 4, Heap: 5, Design: 6 };
const MASKED: Track = { pid: PROCESSES.Kernel, tid: 10 };
const SUSPENDED: Track = { pid: PROCESSES.Kernel, tid: 11 };
const FIRST_LANE_TID = 100;

/** The trace for ui.perfetto.dev, as pieces of text. */
export function toPerfetto(trace: Trace): Iterable<string> {
  return inPieces(documentOf(trace));
}

function* documentOf(trace: Trace): Generator<string, void> {
  const otherData = { design: trace.header.design, port: trace.reset.port, problem: trace.problem?.message };
  yield `{"displayTimeUnit":"ns","otherData":${JSON.stringify(otherData)},"traceEvents":[`;
  let separator = '\n';
  for (const entry of foldingInstants(new PerfettoEntries(trace, buildTimeline(trace)).all())) {
    yield separator + JSON.stringify(entry, wellFormed);
    separator = ',\n';
  }
  yield '\n]}\n';
}

/** Half a character, from a name that was cut short, would make a strict parser refuse the whole file. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === 'string' ? value.replace(/\p{Surrogate}/gu, '\uFFFD') : value;
}

class PerfettoEntries {
  private readonly nanoseconds: (cycles: Cycles) => bigint;
  private readonly tracks = new Map<Id, Track>();
  private readonly nameOf = (id: Id): string => this.trace.nameOf(id);

  constructor(
    private readonly trace: Trace,
    private readonly timeline: Timeline,
  ) {
    this.nanoseconds = timeScale(timeline.cpuClockHz, 9);
  }

  *all(): Entries {
    for (const [name, pid] of Object.entries(PROCESSES)) {
      yield { ph: 'M', name: 'process_name', pid, args: { name } };
      yield { ph: 'M', name: 'process_sort_index', pid, args: { sort_index: pid } };
    }
    yield* this.interrupts();
    yield* this.tasks();
    yield* this.kernel();
    yield* this.annotations();
    yield* this.flows();
    yield* this.counters();
  }

  private *interrupts(): Entries {
    for (const lane of this.timeline.interrupts.toSorted((a, b) => a.priority - b.priority)) {
      const { name, spans, lost } = lane;
      const track = this.addTrack(lane.id, PROCESSES.Interrupts);
      yield* namesOf(track, name);
      for (const { row, start, end, count } of runsOf(lane)) {
        const latencyCycles = (spans.start[row] as number) - (spans.pendedAt[row] as number);
        const args = { depth: spans.depth[row], latencyCycles, ...(count > 1 && { ticks: count }) };
        yield this.slice(track, 'interrupt', name, start, end, args);
      }
      for (const at of lost.at) yield this.slice(track, 'lost', `${name} lost`, at, at);
    }
  }

  private *tasks(): Entries {
    for (const { id, name, spans } of this.timeline.tasks.toSorted((a, b) => b.priority - a.priority)) {
      const track = this.addTrack(id, PROCESSES.Tasks);
      yield* namesOf(track, name);
      for (const [row, start, end] of rowsOf(spans)) {
        const state = TASK_STATES[spans.state[row] as number] as string;
        const args = { priority: spans.priority[row] };
        yield this.slice(
          track,
          state,
          describeTaskSpan(spans, row, this.nameOf, (object) => this.trace.kindOf(object)),
          start,
          end,
          args,
        );
      }
    }
  }

  private *kernel(): Entries {
    const { masked, schedulerSuspended } = this.timeline;
    yield* namesOf(MASKED, 'Interrupts masked');
    for (const [row, start, end] of rowsOf(masked)) {
      const name = masked.global[row] ? 'all masked' : 'masked';
      yield this.slice(MASKED, 'kernel', name, start, end, { level: masked.level[row] });
    }
    yield* namesOf(SUSPENDED, 'Scheduler suspended');
    for (const [, start, end] of rowsOf(schedulerSuspended)) {
      yield this.slice(SUSPENDED, 'kernel', 'scheduler suspended', start, end);
    }
    for (const event of this.trace.events(this.trace.length - 2)) {
      if (event.type !== 'faulted') continue;
      const { code, message, fix } = event.finding;
      const ts = microseconds(this.nanoseconds(event.at));
      yield { ph: 'i', s: 'g', cat: 'fault', name: `fault: ${code}`, ...MASKED, ts, args: { message, fix } };
    }
  }

  private *annotations(): Entries {
    const { marks, intervals } = this.timeline;
    let tid = FIRST_LANE_TID + this.tracks.size;
    for (const { name, spans } of intervals) {
      const track = { pid: PROCESSES.Design, tid: tid++ };
      yield* namesOf(track, name);
      for (const [, start, end] of rowsOf(spans)) yield this.slice(track, 'interval', name, start, end);
    }
    for (const { name, instants } of marks) {
      const track = { pid: PROCESSES.Design, tid: tid++ };
      yield* namesOf(track, name);
      for (const at of instants.at) yield this.slice(track, 'mark', name, at, at);
    }
  }

  private *flows(): Entries {
    const { wakes, cpuClockHz } = this.timeline;
    const { slivers, arrows, sliverNs } = layOutArrows(wakes, cpuClockHz, this.nameOf, (id) =>
      this.tracks.has(id),
    );
    const placeOf = ({ actor, at, slot }: Sliver, offsetNs: number): object => ({
      ...this.tracks.get(actor),
      ts: microseconds(this.nanoseconds(at) + BigInt(slot * sliverNs + offsetNs)),
    });
    for (const sliver of slivers) {
      const name = sliver.names.join(', ');
      yield { ph: 'X', cat: 'wake', name, ...placeOf(sliver, 0), dur: sliverNs / 1000 };
    }
    for (const [index, { from, to, count }] of arrows.entries()) {
      const flow = { cat: 'wake', name: 'wake', id: index + 1, ...(count > 1 && { args: { count } }) };
      yield { ph: 's', ...flow, ...placeOf(from, sliverNs >> 1) };
      yield { ph: 'f', bp: 'e', ...flow, ...placeOf(to, sliverNs >> 1) };
    }
  }

  private *counters(): Entries {
    const { cpuLoad, objects, heap, values } = this.timeline;
    yield* this.counter(PROCESSES.Kernel, 'CPU load', 'percent', cpuLoad, 100);
    // Counters are told apart by name alone.
    const taken = new Set<string>();
    for (const { id, name, level } of objects) {
      let unique = name;
      while (taken.has(unique)) unique += ` #${id}`;
      taken.add(unique);
      yield* this.counter(PROCESSES.Objects, unique, 'level', level);
    }
    for (const { name, series } of values) yield* this.counter(PROCESSES.Design, name, 'value', series);
    if (!heap) return;
    yield* this.counter(PROCESSES.Heap, 'Free heap', 'bytes', heap.freeBytes);
    yield* this.counter(PROCESSES.Heap, 'Largest free block', 'bytes', heap.largestFreeBytes);
    yield* this.counter(PROCESSES.Heap, 'Fragmentation', 'percent', heap.fragmentation, 100);
  }

  private *counter(
    pid: number,
    name: string,
    unit: string,
    { length, at, value }: Series,
    scale: number = 1,
  ): Entries {
    for (let row = 0; row < length; row++) {
      const ts = microseconds(this.nanoseconds(at[row] as number));
      yield {
        ph: 'C',
        name,
        pid,
        ts,
        args: { [unit]: scale === 1 ? value[row] : Math.round((value[row] as number) * scale * 100) / 100 },
      };
    }
  }

  private slice(track: Track, cat: string, name: string, start: Cycles, end: Cycles, args?: object): Entry {
    const from = this.nanoseconds(start);
    return {
      ph: 'X',
      cat,
      name,
      ...track,
      ts: microseconds(from),
      dur: microseconds(this.nanoseconds(end) - from),
      args,
    };
  }

  private addTrack(id: Id, pid: number): Track {
    const track = { pid, tid: FIRST_LANE_TID + this.tracks.size };
    this.tracks.set(id, track);
    return track;
  }
}

function* namesOf(track: Track, name: string): Entries {
  yield { ph: 'M', name: 'thread_name', ...track, args: { name } };
  yield { ph: 'M', name: 'thread_sort_index', ...track, args: { sort_index: track.tid } };
}

function* rowsOf({ length, start, end }: Spans): Generator<[row: number, start: Cycles, end: Cycles], void> {
  for (let row = 0; row < length; row++) yield [row, start[row] as number, end[row] as number];
}

function microseconds(nanoseconds: bigint): number {
  return Number(nanoseconds) / 1000;
}
