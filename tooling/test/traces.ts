// Designs and helpers for the tests of the packages that record, replay, lay out and export runs.
import { FOREVER, type RtosEvent } from '@rtos/core';
import { heap1 } from '@rtos/heap-1';
import { heap2 } from '@rtos/heap-2';
import { heap4 } from '@rtos/heap-4';
import { cortexM3 } from '@rtos/port-cortex-m3';
import { createMutex, createQueue } from '@rtos/queue';
import { createSystem, defineSystem, type Design } from '@rtos/system';
import { createTimer } from '@rtos/timers';
import { encodeTrace, readTrace, type Trace, type TraceOptions } from '@rtos/trace';
import fc from 'fast-check';

export function eventsOf(design: Design): RtosEvent[] {
  const system = createSystem(design, { stepLimit: 5000 });
  const events: RtosEvent[] = [];
  system.bus.events$.subscribe((event) => events.push(event));
  system.run();
  return events;
}

export function traceOf(design: Design, options?: TraceOptions): Trace {
  return readTrace(encodeTrace(eventsOf(design), options));
}

/** A Cortex-M3 on which a cycle is a microsecond and a tick 1000 of them. */
export function smallDesign(duration: number, main: Design['main'], more: Partial<Design> = {}): Design {
  const settings = { cpuClockHz: 1_000_000, ...more.settings };
  return defineSystem({ port: cortexM3(), heap: heap4(), duration, ...more, settings }, main);
}

/** One short run in which every type of event occurs but those of `clearedHeap` and `annotated`. */
export const tour: Design = smallDesign(
  30_000,
  function* (rtos) {
    yield* rtos.heap.allocate(16);
    const bytes = yield* createQueue<number>(rtos, { name: 'bytes', length: 2, itemSize: 1 });
    const lock = yield* createMutex(rtos, { name: 'lock' });
    const blink = yield* createTimer(rtos, { name: 'blink', period: 3 }, () => rtos.work(40));
    rtos.attachInterrupt(
      { name: 'uart', irq: 3, priority: 0xa0, at: [10, 1500, 5100, 5200, 5300] },
      function* () {
        yield* rtos.work(30);
        const { woke } = yield* bytes.sendFromISR(0x55);
        yield* rtos.yieldFromISR(woke);
      },
    );
    rtos.attachInterrupt({ name: 'adc', irq: 4, priority: 0x60, at: [1510] }, () => rtos.work(5));
    const parser = yield* rtos.createTask({ name: 'parser', priority: 3, deadline: 5000 }, function* () {
      for (;;) {
        yield* bytes.receive(FOREVER);
        yield* lock.take(FOREVER);
        yield* rtos.withStack(64, () => rtos.work(100));
        yield* lock.give();
      }
    });
    yield* rtos.createTask({ name: 'once', priority: 2 }, function* () {
      yield* rtos.currentTask.delete();
    });
    yield* rtos.createTask({ name: 'logger', priority: 1 }, function* () {
      yield* blink.start();
      yield* lock.take();
      yield* rtos.work(2000);
      yield* lock.give();
      yield* rtos.delayUntil({ tick: 0 }, 5);
      yield* rtos.enterCritical();
      yield* rtos.work(400);
      yield* rtos.exitCritical();
      yield* rtos.suspendAll();
      yield* rtos.interrupts.setPending(3);
      yield* rtos.work(1000);
      yield* rtos.resumeAll();
      yield* parser.notifyGive();
      yield* parser.suspend();
      for (const byte of [1, 2, 3]) yield* bytes.sendToFront(byte);
      yield* bytes.reset();
      yield* rtos.interrupts.disable(4);
      yield* rtos.interrupts.setPending(4);
      yield* rtos.interrupts.clearPending(4);
      yield* rtos.heap.allocate(1_000_000);
      yield* rtos.delay(rtos.ticksFromMs(0.5) + 10);
      yield* lock.delete();
      yield* rtos.endScheduler();
    });
    yield* rtos.startScheduler();
    yield* rtos.assert(false, 'the scheduler never ends');
  },
  { heap: heap2(), settings: { useTimers: true }, costs: { contextSwitch: 4, queueBlock: 20 } },
);

/** The events that only a design's own marks and values, or a warning from the model, give. */
export const annotated: Design = smallDesign(10, function* (rtos) {
  rtos.markStart('frame');
  rtos.logValue('level', -1.5);
  yield* rtos.work(4);
  rtos.mark('half');
  rtos.markEnd('frame');
  const who = { kind: 'main', name: 'main' } as const;
  const finding = {
    code: 'zero-delay',
    severity: 'warning',
    at: 4,
    who,
    count: 1,
    message: 'A.',
    fix: 'B.',
  } as const;
  rtos.kernel.emit.warned?.({ type: 'warned', at: 4, finding });
});

export const clearedHeap: Design = smallDesign(
  10,
  function* (rtos) {
    yield* rtos.heap.allocate(16);
    yield* rtos.heap.initialiseBlocks();
  },
  { heap: heap1() },
);

/** One of each event that only firmware and replays have. */
export const firmwareEvents: RtosEvent[] = [
  eventsOf(clearedHeap)[0] as RtosEvent,
  { type: 'firmwareLoaded', at: 0, kernel: 'own', core: 'cortex-m4' },
  {
    type: 'assumed',
    at: 5,
    kind: 'poll',
    text: 'bit 1 of 0x40021000 became 1',
    address: 0x4002_1000,
    source: { file: 'clock.c', line: 9 },
  },
  { type: 'printed', at: 8, text: 'ready\n' },
  { type: 'spun', at: 10, cycles: 20 },
  { type: 'varied', at: 30, what: 'arrival', name: 'uart', from: 30, cycles: 4 },
  { type: 'sleepChanged', at: 31, asleep: true },
  { type: 'bitsSet', at: 34, object: 2, bits: 5 },
  { type: 'allowed', at: 34, rule: 'zero-delay' },
];

/** Events that are each well formed but make no sense together: picked from a run at random, with other numbers. */
export function senselessEvents([reset, ...rest]: readonly RtosEvent[]): fc.Arbitrary<RtosEvent[]> {
  const number = fc.oneof(
    { weight: 8, arbitrary: fc.nat(14) },
    { weight: 1, arbitrary: fc.constant(2 ** 32 - 1) },
  );
  const byType = Object.values(
    rest.reduce(
      (groups, event) => ({ ...groups, [event.type]: [...(groups[event.type] ?? []), event] }),
      {} as Record<string, RtosEvent[]>,
    ),
  );
  const pick = fc.tuple(
    fc.constantFrom(...byType),
    fc.nat(),
    fc.array(fc.option(number), { minLength: 6, maxLength: 6 }),
    fc.nat(3),
  );
  return fc
    .tuple(fc.nat(rest.length), fc.array(pick, { maxLength: 150, size: 'max' }))
    .map(([sound, picks]) => {
      const events = [reset, ...rest.slice(0, sound)] as RtosEvent[];
      let { at } = events.at(-1) as RtosEvent;
      for (const [group, place, numbers, pause] of picks) {
        const fields = Object.entries(group[place % group.length] as RtosEvent);
        const changed = fields.map(([name, value], index) => [
          name,
          typeof value === 'number' ? (numbers[index % 6] ?? value) : value,
        ]);
        events.push({ ...Object.fromEntries(changed), at: (at += pause ** 20 % 5000) });
      }
      return events;
    });
}

/** The tour, with its tasks, interrupts and objects called by `names` in turn. */
export function renamedTour(names: readonly string[]): Trace {
  let count = 0;
  const creations = ['taskCreated', 'objectCreated', 'interruptConnected'];
  const renamed = eventsOf(tour).map((event) =>
    creations.includes(event.type) ? { ...event, name: names[count++ % names.length] } : event,
  );
  return readTrace(encodeTrace(renamed));
}

/** Names that mean something to one format or another. */
export const AWKWARD_NAMES = [
  '=1+1',
  '@cmd',
  ' -2',
  'a;=b',
  'a\n+b',
  '"$end',
  '',
  '',
  'a.b[1]',
  '\ud83d',
  '\t=x\x1b',
];
