import { Replay } from '@rtos/replay';
import { createSystem } from '@rtos/system';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { designOf, randomPlans } from '../../../tooling/test/random-designs';
import { eventsOf, smallDesign, tour, traceOf } from '../../../tooling/test/traces';
import { encodeTrace, readTrace, recordTrace } from './index';

describe('state from a trace', () => {
  it('equals the live kernel at the same point, asked for in any order', () => {
    fc.assert(
      fc.property(randomPlans, (plan) => {
        const system = createSystem(designOf(plan), { stepLimit: 5000 });
        const recording = recordTrace(system.bus);
        let count = 0;
        system.bus.events$.subscribe(() => count++);
        const pauses = [];
        while (pauses.length < 12 && system.status === 'paused') {
          system.runFor(17_321);
          pauses.push([count - 1, system.inspect()]);
        }
        const trace = readTrace(recording.finish());
        for (const [index, live] of [...pauses, ...pauses.toReversed()])
          expect(trace.stateAfter(index)).toEqual(live);
      }),
      { numRuns: 15 },
    );
  });

  it('is the same from a checkpoint as from reset', () => {
    const events = eventsOf(
      smallDesign(1_000_000, function* (rtos) {
        for (const period of [1, 2, 3]) {
          yield* rtos.createTask({ name: `every ${period}`, priority: 1 }, function* () {
            for (;;) yield* rtos.delay(period);
          });
        }
      }),
    );
    const trace = readTrace(encodeTrace(events));
    expect(trace.length).toBeGreaterThan(3 * 4096);
    for (const index of [8193, 8192, 8191, 0, 4096, 4097, trace.length - 1, 5000]) {
      expect(trace.stateAfter(index)).toEqual(new Replay(events.slice(0, index + 1)).state());
    }
  });

  it('counts the skipped ticks that have come by a time', () => {
    const trace = traceOf(smallDesign(50_500, function* () {}));
    expect([...trace.events()].filter(({ type }) => type === 'ticksSkipped')).toMatchObject([{ count: 50 }]);
    const at = (time) => [trace.stateAt(time).at, trace.stateAt(time).tickCount];
    expect([-5, 999, 1000, 20_500, 50_000, 1e9].map(at)).toEqual([
      [0, 0],
      [999, 0],
      [1000, 1],
      [20_500, 20],
      [50_000, 50],
      [50_500, 50],
    ]);
  });

  it('knows who caused each event, and the names of the deleted', () => {
    const trace = traceOf(tour);
    const whoDid = (type) =>
      trace.nameOf(trace.actorOf([...trace.events()].findIndex((event) => event.type === type)));
    expect(['objectCreated', 'switchRequested', 'taskDeleted', 'callbackStarted'].map(whoDid)).toEqual([
      'main',
      'uart',
      'once',
      'Tmr Svc',
    ]);
    expect(trace.nameOf(999)).toBe('#999');
  });
});

describe('a ring buffer', () => {
  function expectToKeep(events, keepLast) {
    const ring = readTrace(encodeTrace(events, { keepLast }));
    const { droppedEvents, recapEvents } = ring.header;
    expect(droppedEvents).toBe(Math.max(0, events.length - keepLast));
    expect(JSON.stringify([...ring.events(recapEvents)].map(({ type, at }) => [type, at]))).toBe(
      JSON.stringify(events.slice(-keepLast).map(({ type, at }) => [type, at])),
    );
    expect(ring.stateAfter(0)).toEqual(new Replay(events.slice(0, Math.max(1, droppedEvents))).state());
    expect(ring.stateAfter(ring.length - 1)).toEqual(new Replay(events).state());
    expect(ring.reset.settings).toEqual(events[0].settings);
  }

  it('keeps the last events and the whole state before them, wherever it starts', () => {
    const events = eventsOf(tour);
    for (let keepLast = 1; keepLast <= events.length + 1; keepLast++) expectToKeep(events, keepLast);
  });

  it.each([1, 4095, 4096, 4097, 10_000])('does so across chunks, keeping %i', (keepLast) => {
    const [reset] = eventsOf(tour);
    const ticks = Array.from({ length: 5 * 4096 - 1 }, (_, at) => ({
      type: 'tick',
      at,
      tickCount: at + 1,
      pendedTicks: 0,
    }));
    expectToKeep([reset, ...ticks], keepLast);
  });

  it('does so for random designs', () => {
    fc.assert(
      fc.property(randomPlans, fc.integer({ min: 1, max: 500 }), (plan, keepLast) =>
        expectToKeep(eventsOf(designOf(plan)), keepLast),
      ),
      { numRuns: 40 },
    );
  });

  it.each([0, -1, 1.5, NaN, 1e12])('refuses a size of %s', (keepLast) => {
    expect(() => encodeTrace([], { keepLast })).toThrow(/A ring buffer keeps from 1 to/);
  });
});
