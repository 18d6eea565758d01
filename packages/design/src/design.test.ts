import { expect, test } from 'vitest';
import * as api from '.';

function run(code) {
  const options = {
    port: api.cortexM3(),
    heap: api.heap4(),
    duration: '50ms',
    settings: { cpuClockHz: 100e6, useTimers: true },
  };
  const design = api.defineSystem(options, function* (rtos) {
    rtos.attachInterrupt({ name: 'dma', irq: 3, level: 6 }, function* () {});
    yield* rtos.createTask({ name: 'app', priority: 1 }, function* () {
      yield* code(rtos);
      yield* rtos.endScheduler();
    });
  });
  const system = api.createSystem(design);
  const analysis = api.analyse(system.bus);
  system.run();
  return { microseconds: system.now / 100, findings: analysis.findings, fault: system.fault };
}

const after = (create, use) =>
  function* (rtos) {
    yield* use(yield* create(rtos), rtos);
  };

test.each([
  ['work', (rtos) => rtos.work('50us', '1ms'), 50],
  ['delay', (rtos) => rtos.delay('5.9ms'), 5000],
  ['delayUntil', (rtos) => rtos.delayUntil({ tick: 0 }, '3ticks'), 3000],
  ['takeNotification', (rtos) => rtos.takeNotification('2ms'), 2000],
  [
    'a queue',
    after(
      (rtos) => api.createQueue(rtos, { length: 1, itemSize: 1 }),
      (queue) => queue.receive('2ms'),
    ),
    2000,
  ],
  ['a semaphore', after(api.createBinarySemaphore, (semaphore) => semaphore.take('2ms')), 2000],
  ['an event group', after(api.createEventGroup, (group) => group.wait(1, '2ms')), 2000],
  [
    'a buffer',
    after(
      (rtos) => api.createStreamBuffer(rtos, { size: 4 }),
      (buffer) => buffer.receive(1, '2ms'),
    ),
    2000,
  ],
  [
    'a timer',
    after(
      (rtos) => api.createTimer(rtos, { period: '7ms' }, function* () {}),
      (timer, rtos) => rtos.delay(timer.period),
    ),
    7000,
  ],
])('%s takes a time with a unit', (_, code, microseconds) => {
  expect(run(code)).toMatchObject({ microseconds, findings: [] });
});

test.each([
  [
    'ignored-option',
    'Did you mean "deadline"?',
    (rtos) => rtos.createTask({ name: 'b', priority: 0, deadLine: 1 }, () => rtos.delay(99)),
  ],
  ['ignored-option', 'Its options are name, storage.', (rtos) => api.createMutex(rtos, { recursive: true })],
  ['ignored-option', 'Its options are clear, index.', (rtos) => rtos.takeNotification(0, { reset: true })],
  ['ignored-option', 'rtos.raiseAfter(3,', (rtos) => rtos.interrupts.setPending(3, { after: 5 })],
  ['cycles-as-ticks', "'10us'", (rtos) => rtos.delay(rtos.us(10))],
  ['zero-delay', 'settings.tickRateHz', (rtos) => rtos.delay('500us')],
  ['priority-bits', 'rtos.interrupts.setLevel(3, 5)', (rtos) => rtos.interrupts.setPriority(3, 5)],
  ['priority-bits', 'from 0 to 15', (rtos) => rtos.interrupts.setLevel(3, 0x50)],
  ['invalid-argument', 'Write rtos.delay.', (rtos) => rtos.vTaskDelay(1)],
])('%s is advised with %s', (code, advice, slip) => {
  expect(run(slip).findings).toMatchObject([{ code, fix: expect.stringContaining(advice) }]);
});

test('a wait that merely equals some number of cycles draws no warning', () => {
  const { findings } = run(function* (rtos) {
    const short = rtos.us(10);
    yield* rtos.delay(1000);
    yield* rtos.work(short);
  });
  expect(findings).toEqual([]);
});

test('a fault is advised in TypeScript, and following that mends it', () => {
  const attach = (mend) =>
    run(function* (rtos) {
      const task = rtos.currentTask;
      rtos.attachInterrupt({ name: 'uart', irq: 4, at: ['1ms'] }, () => task.notifyGiveFromISR());
      yield* mend(rtos);
      yield* rtos.delay(2);
    });
  const { fault, findings } = attach((rtos) => rtos.work(0));
  expect(fault.fix).toContain('rtos.interrupts.setLevel(4, 5)');
  expect(findings[0].fix).toBe(fault.fix);
  expect(attach((rtos) => rtos.interrupts.setLevel(4, 5)).findings).toEqual([]);
});
