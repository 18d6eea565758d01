import { readTrace, encodeTrace } from '@rtos/trace';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { designOf, randomPlans } from '../../../tooling/test/random-designs';
import {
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
