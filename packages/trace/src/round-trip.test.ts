import { Bus } from '@rtos/bus';
import { createSystem, FOREVER } from '@rtos/system';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { designOf, randomPlans } from '../../../tooling/test/random-designs';
import {
  annotated,
  clearedHeap,
  eventsOf,
  firmwareEvents,
  senselessEvents,
  smallDesign,
  tour,
} from '../../../tooling/test/traces';
import { EVENT_TABLE } from './format/event-table';
import { encodeTrace, readTrace, recordTrace, streamTrace } from './index';

const events = eventsOf(tour);
const [reset] = events;
const roundTrip = (list) => [...readTrace(encodeTrace(list)).events()];
const switches = (count) =>
  Array.from({ length: count }, (_, at) => ({ type: 'taskSwitched', at, task: 2 + (at % 7) }));

describe('events come back exactly', () => {
  it('for every type that has a code', () => {
    const runs = [events, eventsOf(clearedHeap), eventsOf(annotated), firmwareEvents];
    expect(runs.flat().map(({ type }) => type)).toEqual(expect.arrayContaining(Object.keys(EVENT_TABLE)));
    expect(runs.map(roundTrip)).toEqual(runs);
  });

  it('for random designs', () => {
    const same = (list) => void expect(roundTrip(list)).toEqual(list);
    fc.assert(fc.property(randomPlans.map(designOf).map(eventsOf), same), { numRuns: 20 });
  });

  it('for any values in their fields', () => {
    fc.assert(
      fc.property(senselessEvents(events), (list) => void expect(roundTrip(list)).toEqual(list)),
      { numRuns: 30 },
    );
  });

  it('for any text, number and time', () => {
    const text = fc.array(fc.nat(0xffff)).map((units) => String.fromCharCode(...units));
    const number = fc.oneof(
      fc.double(),
      fc.maxSafeInteger(),
      fc.constantFrom(-0, NaN, Infinity, 2 ** 52, 2 ** 31, 127),
    );
    fc.assert(
      fc.property(text, number, fc.maxSafeNat(), (name, result, at) => {
        const event = { type: 'callReturned', at, name, result };
        expect(roundTrip([reset, event, event])).toEqual([reset, event, event]);
      }),
      { numRuns: 300 },
    );
  });

  it('with fields that have no fixed place, at any depth', () => {
    const faulted = events.find(({ type }) => type === 'faulted');
    fc.assert(
      fc.property(fc.jsonValue({ maxDepth: 4 }), (more) => {
        const event = { ...faulted, more, finding: { ...faulted.finding, more } };
        expect(roundTrip([reset, event])[1]).toEqual(event);
      }),
    );
  });

  it('with the stored name of a source file, wherever it stands', () => {
    const event = { type: 'switchRequested', at: 0, frames: [{ source: { file: '/home/a.c', line: 3 } }] };
    const trace = readTrace(encodeTrace([reset, event], { nameFile: (file) => file.slice(6) }));
    expect(trace.event(1).frames).toEqual([{ source: { file: 'a.c', line: 3 } }]);
  });

  it('for any sequence of free lists', () => {
    const list = fc.array(fc.record({ address: fc.nat(2), size: fc.nat(1) }), { maxLength: 5 });
    fc.assert(
      fc.property(fc.array(list), (lists) => {
        const frees = lists.map((freeBlocks) => ({ type: 'freed', at: 0, pointer: 8, freeBlocks }));
        expect(roundTrip([reset, ...frees]).slice(1)).toEqual(frees);
      }),
    );
  });

  it('for a long free list, of which only the changes are stored', () => {
    const blocks = Array.from({ length: 3000 }, (_, index) => ({ address: index * 64, size: 32 }));
    const frees = blocks
      .slice(0, 200)
      .map((_, at) => ({ type: 'freed', at, pointer: 8, freeBlocks: blocks.toSpliced(at, 1) }));
    const bytes = encodeTrace([reset, ...frees]);
    expect(bytes.length).toBeLessThan(50_000);
    expect(readTrace(bytes).event(200)).toEqual(frees[199]);
  });

  it('by index, in any order, across chunks', () => {
    const list = [reset, ...switches(50_000)];
    const trace = readTrace(encodeTrace(list));
    fc.assert(
      fc.property(fc.nat(50_000), fc.nat(5000), (index, count) => {
        expect([trace.event(index), trace.timeOf(index), trace.typeOf(index)]).toEqual([
          list[index],
          list[index].at,
          list[index].type,
        ]);
        expect([...trace.events(index, index + count)].map(({ at }) => at).join()).toBe(
          list
            .slice(index, index + count)
            .map(({ at }) => at)
            .join(),
        );
      }),
    );
    for (const index of [-1, 0.5, 50_001, NaN]) expect(() => trace.event(index)).toThrow(RangeError);
  });
});

describe('recording', () => {
  function record() {
    const system = createSystem(tour);
    const recording = recordTrace(system.bus, { design: 'tour.ts' });
    system.run();
    return recording.finish();
  }

  it('gives the same bytes for the same run, under the name of the design', () => {
    expect(record()).toEqual(record());
    expect(readTrace(record())).toMatchObject({
      problem: undefined,
      length: events.length,
      header: { design: 'tour.ts', droppedEvents: 0, recapEvents: 0 },
    });
  });

  it('hands bytes over while the run goes on', () => {
    const bus = new Bus();
    const pieces = [];
    streamTrace(bus, (piece) => pieces.push(piece));
    for (const event of [reset, ...switches(10_000)]) bus.publish(event);
    expect(readTrace(Buffer.concat(pieces))).toMatchObject({ length: 8192, problem: { kind: 'cut' } });
  });

  it('keeps a failure of the sink for the end, and stops listening', () => {
    const bus = new Bus();
    let room = 2;
    const recording = streamTrace(bus, () => {
      if (room-- === 0) throw new Error('The disk is full.');
    });
    for (const event of [reset, ...switches(10_000)]) bus.publish(event);
    expect(bus.emit.tick).toBeUndefined();
    expect(() => recording.finish()).toThrow('The disk is full.');
  });

  it.each([undefined, 10])('says so when it began too late or saw nothing (keepLast %s)', (keepLast) => {
    const system = createSystem(tour);
    expect(() => recordTrace(system.bus, { keepLast }).finish()).toThrow(/nothing to trace/);
    system.runFor(10);
    const late = recordTrace(system.bus, { keepLast });
    system.run();
    expect(() => late.finish()).toThrow(/before the system first runs/);
  });

  it.each([undefined, 10])('stores source files only when asked (keepLast %s)', (keepLast) => {
    const sources = () => [{ file: 'a.c', text: 'int a;\n' }];
    expect([...readTrace(encodeTrace(events, { keepLast, sources })).sources]).toEqual([['a.c', 'int a;\n']]);
    expect(readTrace(encodeTrace(events, { keepLast })).sources.size).toBe(0);
  });

  it('has the arguments of calls unless told not to', () => {
    const argumentsIn = (options) => {
      const system = createSystem(
        smallDesign(10, function* (rtos) {
          yield* rtos.work(3);
          yield* rtos.createTask({ name: 'a', priority: 1 }, function* () {
            yield* rtos.takeNotification(FOREVER);
          });
        }),
      );
      const recording = recordTrace(system.bus, options);
      system.run();
      return [...readTrace(recording.finish()).events()].flatMap(({ values }) => (values ? [values] : []));
    };
    expect([argumentsIn({ callArguments: false }), argumentsIn({})]).toEqual([
      [],
      [[3], ['pdTRUE', 'portMAX_DELAY']],
    ]);
  });

  it('stores a name that is a number as text', () => {
    expect(roundTrip([reset, { type: 'callReturned', at: 0, name: 7 }])[1].name).toBe('7');
  });

  it('refuses what it could not read back', () => {
    expect(() => encodeTrace([reset, ...switches(3).reverse()])).toThrow(/in order of time/);
    expect(() => encodeTrace([reset, { type: 'suspensionChanged', at: 0, depth: -1 }])).toThrow(
      /cannot hold -1/,
    );
    expect(() => encodeTrace([reset], { design: 'x'.repeat(2 ** 20 + 1) })).toThrow(/texts of up to/);
  });
});
