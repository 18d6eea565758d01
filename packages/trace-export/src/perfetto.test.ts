import { createQueue } from '@rtos/queue';
import { FOREVER } from '@rtos/system';
import { readTrace, encodeTrace } from '@rtos/trace';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { designOf, randomPlans } from '../../../tooling/test/random-designs';
import {
  annotated,
  AWKWARD_NAMES,
  eventsOf,
  renamedTour,
  smallDesign,
  tour,
  traceOf,
} from '../../../tooling/test/traces';
import { toPerfetto } from './index';

const entriesOf = (trace) => JSON.parse([...toPerfetto(trace)].join('')).traceEvents;
const ns = (microseconds) => Math.round(microseconds * 1000);
const trackNames = (entries) =>
  new Map(entries.filter(({ name }) => name === 'thread_name').map(({ tid, args }) => [tid, args.name]));

/** What Perfetto would drop or misread. */
function breachesIn(entries) {
  const breaches = [];
  const tracks = trackNames(entries);
  const slicesOf = new Map([...tracks.keys()].map((tid) => [tid, []]));
  for (const { ph, pid, tid, ts, dur } of entries) {
    if (!(pid > 0) || tracks.has(pid)) breaches.push(`pid ${pid}`);
    if (ph === 'X') slicesOf.get(tid).push([ns(ts), ns(ts) + ns(dur)]);
  }
  for (const [tid, slices] of slicesOf) {
    const open = [];
    for (const [start, end] of slices.sort((a, b) => a[0] - b[0] || b[1] - a[1])) {
      while (open.at(-1) <= start) open.pop();
      if (end < start || end > open.at(-1)) breaches.push(`a slice of ${tid} at ${start} does not nest`);
      open.push(end);
    }
  }
  const flows = new Map();
  for (const { ph, id, tid, ts, bp } of entries.filter(({ ph }) => ph === 's' || ph === 'f')) {
    if (!slicesOf.get(tid).some(([start, end]) => start < ns(ts) && ns(ts) < end))
      breaches.push(`flow ${id} has no slice`);
    if (ph === 's' ? flows.has(id) : !(flows.get(id) <= ts) || bp !== 'e')
      breaches.push(`flow ${id} does not pair`);
    flows.set(id, ph === 's' ? ts : NaN);
  }
  return [
    ...breaches,
    ...[...flows].filter(([, ts]) => !Number.isNaN(ts)).map(([id]) => `flow ${id} never ends`),
  ];
}

describe('toPerfetto', () => {
  it('has a named track for each task and interrupt, counters, arrows and the fault', () => {
    const entries = entriesOf(traceOf(tour));
    const tracks = trackNames(entries);
    const having = (phase) => entries.filter(({ ph }) => ph === phase);
    expect([...tracks.values()]).toEqual(
      expect.arrayContaining(['uart', 'adc', 'SysTick', 'PendSV', 'main', 'parser', 'logger', 'IDLE']),
    );
    expect(having('X').find(({ name }) => name === 'adc')).toMatchObject({
      ts: 1510,
      dur: 5,
      args: { depth: 1 },
    });
    expect(having('X').map(({ name }) => name)).toEqual(
      expect.arrayContaining([
        'blocked: receive from bytes',
        'running at inherited priority 3',
        'masked',
        'scheduler suspended',
        'uart lost',
      ]),
    );
    expect(having('C').map(({ name }) => name)).toEqual(
      expect.arrayContaining(['bytes', 'CPU load', 'Free heap', 'Fragmentation']),
    );
    expect(
      having('s').map(({ tid }, flow) => `${tracks.get(tid)} > ${tracks.get(having('f')[flow].tid)}`),
    ).toEqual(expect.arrayContaining(['uart > parser', 'logger > parser']));
    expect(having('i')).toMatchObject([{ name: 'fault: assertion' }]);
    expect(breachesIn(entries)).toEqual([]);
  });

  it("keeps Perfetto's rules for random designs, at clocks whose cycle is no whole number of nanoseconds", () => {
    fc.assert(
      fc.property(
        randomPlans,
        fc.constantFrom(72e6, 168e6, 32_768),
        fc.constantFrom(undefined, 200),
        (plan, cpuClockHz, keepLast) => {
          const [reset, ...events] = eventsOf(designOf(plan));
          const trace = readTrace(
            encodeTrace([{ ...reset, settings: { ...reset.settings, cpuClockHz } }, ...events], { keepLast }),
          );
          expect(breachesIn(entriesOf(trace))).toEqual([]);
        },
      ),
      { numRuns: 25 },
    );
  });

  describe('where much happens on one cycle', () => {
    const burst = (receivers, items) =>
      smallDesign(3000, function* (rtos) {
        const queues = [];
        for (let index = 0; index < receivers; index++) {
          const queue = (queues[index] = yield* createQueue(rtos, { length: 4, itemSize: 1 }));
          yield* rtos.createTask({ name: `rx${index}`, priority: 2 }, function* () {
            for (;;) yield* queue.receive(FOREVER);
          });
        }
        yield* rtos.createTask({ name: 'tx', priority: 1 }, function* () {
          yield* rtos.delay(1);
          for (let item = 0; item < items; item++) yield* queues[item % receivers].send(item, FOREVER);
          yield* rtos.delay(100);
        });
      });
    const slicesOf = (entries) => entries.filter(({ ph }) => ph === 'X');

    it('leaves each arrow one slice to bind to, which names its other end', () => {
      const entries = entriesOf(traceOf(burst(3, 3)));
      const bound = ({ tid, ts }) =>
        slicesOf(entries).filter(
          (slice) =>
            slice.cat === 'wake' && slice.tid === tid && slice.ts <= ts && ns(ts) < ns(slice.ts + slice.dur),
        );
      expect(
        entries.filter(({ ph }) => ph === 's').map((flow) => bound(flow).map(({ name }) => name)),
      ).toEqual([['wakes rx0'], ['wakes rx1'], ['wakes rx2']]);
      expect(breachesIn(entries)).toEqual([]);
    });

    it('counts the repeats, and does not stack them', () => {
      const entries = entriesOf(traceOf(burst(1, 512)));
      expect(slicesOf(entries).filter(({ ts }) => ts >= 1000 && ts < 1001).length).toBeLessThan(16);
      expect(entries.find(({ ph }) => ph === 's').args.count).toBe(512);
      expect(slicesOf(entries).map(({ args }) => args?.repeats)).toContain(512);
    });
  });

  it("has the design's own values, marks and intervals", () => {
    const own = entriesOf(traceOf(annotated)).filter(({ pid, ph }) => pid === 6 && ph !== 'M');
    expect(new Set(own.map(({ cat, ph }) => cat ?? ph))).toEqual(new Set(['C', 'mark', 'interval']));
  });

  it('keeps any name as text, and counters of one name apart', () => {
    expect([...trackNames(entriesOf(renamedTour(AWKWARD_NAMES))).values()]).toEqual(
      expect.arrayContaining(['\t=x\x1b', '\uFFFD']),
    );
    const levels = entriesOf(renamedTour(['same']))
      .filter(({ args }) => args?.level !== undefined && !args.depth)
      .filter(({ ph }) => ph === 'C');
    expect(new Set(levels.map(({ name }) => name)).size).toBe(4);
  });

  it('spells skipped ticks out, unless they would swamp the file', () => {
    const ticksIn = (cycles) =>
      entriesOf(traceOf(smallDesign(cycles, function* () {}))).filter(({ name }) => name === 'SysTick');
    expect(ticksIn(3500).map(({ ts, dur }) => [ts, dur])).toEqual([
      [1000, 0],
      [2000, 0],
      [3000, 0],
    ]);
    expect(ticksIn(1e9 + 500)).toMatchObject([{ ts: 1000 }, { ts: 1e9, args: { ticks: 999_999 } }]);
  });
});
