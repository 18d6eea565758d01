import { type CostOptions, FOREVER, type RtosEvent } from '@rtos/core';
import { cortexM0 } from '@rtos/port-cortex-m0';
import { genericPort } from '@rtos/port-generic';
import { createQueue } from '@rtos/queue';
import { scenarioDesign } from '@rtos/scenario';
import { createSystem, type RunOptions } from '@rtos/system';
import { expect, test } from 'vitest';
import { board, faultOf, inTask, spawn } from '../../../../tooling/test/kernel';
import { recordings } from '../../../../tooling/test/recordings';
import { measuredParts } from './measured';

const M3: RunOptions = { costs: 'cortex-m3-O2', settings: { cpuClockHz: 72e6 } };

test(
  'a switch costs its entry, PendSV and its return, and a tick that switches chains into it',
  inTask(function* (rtos) {
    let start = rtos.now;
    yield* rtos.yield();
    expect(rtos.now - start).toBe(8 + 12 + 98 + 12);

    let wokeAt = 0;
    yield* spawn(rtos, 'sleeper', 2, function* () {
      yield* rtos.delay(1);
      wokeAt = rtos.now;
    });
    start = rtos.kernel.startedAt + 72_000;
    yield* rtos.work(72_000);
    expect(Math.abs(wokeAt - start - (12 + 188 + 6 + 98 + 12))).toBeLessThan(16);
  }, M3),
);

test.each([
  ['below the ceiling waits for the end of the section', 0xa0, 400],
  ['above the ceiling gets in at once', 0x10, 12],
])('an interrupt that comes while an item is copied, %s', (_, priority, cycles) => {
  inTask(function* (rtos) {
    const queue = yield* createQueue(rtos, { length: 1, itemSize: 256 });
    const dueAt = rtos.now + 20;
    let latency = 0;
    rtos.attachInterrupt({ name: 'device', irq: 1, priority, at: [dueAt] }, function* () {
      latency = rtos.now - dueAt;
    });
    yield* queue.send(1);
    expect(latency / cycles).toBeCloseTo(1, 1);
    expect(rtos.interrupts.mask).toEqual({ level: 0, global: false, nesting: 0 });
  }, M3)();
});

test(
  'a call takes stack below what the task has declared',
  inTask(function* (rtos) {
    const queue = yield* createQueue(rtos, { length: 1, itemSize: 4 });
    yield* rtos.useStack(200);
    const before = rtos.currentTask.stackHighWaterMark;
    yield* queue.receive(1);
    expect(4 * (before - rtos.currentTask.stackHighWaterMark)).toBe(80);
  }, M3),
);

test('a call that does not fit on the stack overflows it', () => {
  const fault = faultOf(function* (rtos) {
    yield* rtos.useStack(420);
    yield* rtos.delay(FOREVER);
  }, M3);
  expect(fault).toMatch(/^stack-overflow: .* the 468 in use/);
});

test('builds that were not measured add up what the core and the level each change', () => {
  const send = (measured: CostOptions['measured']) => measuredParts({ measured }).queueSend.maskedCycles;
  expect(send('cortex-m0-O0')).toBe(send('cortex-m0-O2') + send('cortex-m3-O0') - send('cortex-m3-O2'));
  expect(send(undefined)).toBe(0);
});

test.each([
  ['cortex-m7-O2', /no measured costs "cortex-m7-O2".*cortex-m3-O2/],
  [{ assertions: false }, /assertions .* needs measured/],
  [{ measure: 'cortex-m3-O2' }, /no cost "measure".*measured/],
])('costs of %j are refused', (costs, message) => {
  expect(() => board(function* () {}, { costs: costs as CostOptions })).toThrow(message);
});

const sample = recordings.filter((_, index) => index % (process.env.CI ? 10 : 80) === 0);

test.each([
  ['its own port', undefined],
  ['Cortex-M0', cortexM0()],
  ['the generic port', genericPort()],
])(
  'with measured costs on %s, a run does not depend on where it is paused',
  (_, port) => {
    for (const { name, scenario } of sample) {
      const eventsOf = (slice: number): RtosEvent[] => {
        const system = createSystem(
          scenarioDesign({
            ...scenario,
            config: { ...(scenario.config as object), configCPU_CLOCK_HZ: 4e6 },
          }),
          { costs: 'cortex-m3-O2', port },
        );
        const events: RtosEvent[] = [];
        system.bus.events$.subscribe((event) => void (event.type !== 'stopped' && events.push(event)));
        while (system.now < 30_000 && system.status === 'paused') system.runFor(slice);
        return events;
      };
      expect(eventsOf(30), name).toEqual(eventsOf(30_000));
    }
  },
  120_000,
);
