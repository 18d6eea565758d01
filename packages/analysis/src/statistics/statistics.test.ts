import { heap4 } from '@rtos/heap-4';
import { cortexM3 } from '@rtos/port-cortex-m3';
import { createMutex, createQueue } from '@rtos/queue';
import { defineSystem } from '@rtos/system';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { run } from '../../fixtures/board';

const SLEEP = 'loop | vTaskDelay(50)';
const named = (rows, name) => rows.find((row) => row.name === name);
const taskIn = (design, name) => named(run(design).statistics.tasks, name);

describe('tasks', () => {
  const TWO = {
    cycles: 12_000,
    tasks: {
      fast: [2, 'loop | work(1000) | xTaskDelayUntil(&a, 4)'],
      slow: [1, 'loop | work(3500) | xTaskDelayUntil(&b, 6)'],
    },
  };

  test('time is shared out among the states', () => {
    // slow runs 1-4 and 5-5.5 ms, and then 6-8 and 9-10.5 ms.
    expect(taskIn(TWO, 'slow')).toMatchObject({
      cpuShare: 7 / 12,
      cyclesIn: { running: 7000, ready: 3000, blocked: 2000, suspended: 0 },
      preemptions: 2,
      period: 6000,
      execution: { count: 2, min: 3500, max: 3500 },
      response: { min: 4500, mean: 5000, p99: 5500, max: 5500, maxAt: 0 },
    });
    expect(run(TWO).statistics).toMatchObject({
      cycles: 12_000,
      cpuLoad: 10 / 12,
      cpuClockHz: 1e6,
      contextSwitches: 9,
    });
  });

  test('jitter is how far a start is off the period', () => {
    // slow starts at 6, 13 (behind fast), 18 and 25 ms.
    expect(taskIn({ ...TWO, cycles: 30_000 }, 'slow').jitter).toMatchObject({
      count: 3,
      min: 1000,
      max: 1000,
      maxAt: 6000,
    });
    expect(taskIn({ ...TWO, cycles: 30_000 }, 'fast').jitter.max).toBe(0);
  });

  test('a yield is no preemption, and a time slice is', () => {
    const pairOf = (code) => ({ cycles: 4500, tasks: { a: [1, code], b: [1, code] } });
    expect(taskIn(pairOf('loop | work(9000)'), 'a').preemptions).toBe(2);
    expect(taskIn({ ...pairOf('loop | work(70) | taskYIELD()'), cycles: 900 }, 'a').preemptions).toBe(0);
  });

  test.each([
    ['a critical section', 'taskENTER_CRITICAL() | work(800) | taskEXIT_CRITICAL()', 400],
    ['a suspended scheduler', 'vTaskSuspendAll() | work(2800) | xTaskResumeAll()', 2400],
  ])('a job is released at its tick, even behind %s', (_, code, worst) => {
    const tasks = {
      control: [2, 'loop | work(100) | xTaskDelayUntil(&wake, 5)'],
      other: [1, `work(4400) | ${code} | ${SLEEP}`],
    };
    expect(taskIn({ tasks }, 'control').response).toMatchObject({ max: worst, maxAt: 5000 });
  });

  test('a job that starts late was released at its tick all the same', () => {
    const tasks = {
      control: [1, 'loop | work(600) | xTaskDelayUntil(&wake, 2)'],
      hog: [2, `vTaskDelay(3) | work(4000) | ${SLEEP}`],
    };
    const { histogram } = taskIn({ tasks, cycles: 10_000 }, 'control').response;
    expect(histogram.map(({ to }) => to)).toEqual([600, 800, 2200, 3600]);
  });

  test('worst response times are those of response-time analysis', () => {
    const taskSets = fc.array(
      fc.record({ period: fc.integer({ min: 2, max: 20 }), cost: fc.integer({ min: 1, max: 8 }) }),
      { minLength: 2, maxLength: 4 },
    );
    fc.assert(
      fc.property(taskSets, (drawn) => {
        const set = drawn
          .map(({ period, cost }) => ({ period: period * 1000, cost: cost * 250 }))
          .sort((a, b) => a.period - b.period);
        const expected = set.map(({ cost, period }, index) => {
          const demand = (time) =>
            set
              .slice(0, index)
              .reduce((sum, other) => sum + Math.ceil(time / other.period) * other.cost, cost);
          let response = cost;
          while (response <= period && demand(response) > response) response = demand(response);
          return response;
        });
        const tasks = Object.fromEntries(
          set.map(({ cost, period }, index) => [
            `t${index}`,
            [7 - index, `loop | work(${cost}) | xTaskDelayUntil(&w${index}, ${period / 1000})`],
          ]),
        );
        // At a load of 1, a task may never get the processor back to say that it is done.
        fc.pre(set.reduce((load, { cost, period }) => load + cost / period, 0) < 0.99);
        const { statistics, findings } = run({ tasks, cycles: 100_000 });
        const isSchedulable = expected.every((response, index) => response <= set[index].period);
        expect(findings.length === 0).toBe(isSchedulable);
        if (isSchedulable)
          expect(statistics.tasks.slice(0, set.length).map(({ response }) => response.max)).toEqual(expected);
      }),
    );
  });

  test('stack headroom is the least that there ever was', () => {
    const design = defineSystem({ port: cortexM3(), heap: heap4(), duration: '1ms' }, function* (rtos) {
      yield* rtos.createTask({ name: 'app', priority: 1, stackDepth: 128 }, function* () {
        yield* rtos.withStack(200, () => rtos.work(5));
        yield* rtos.delay(9);
      });
    });
    expect(taskIn(design, 'app').stack).toEqual({ sizeBytes: 512, headroomBytes: 240, declared: true });
    expect(taskIn(design, 'IDLE').stack).toEqual({ sizeBytes: 512, headroomBytes: 440, declared: false });
  });
});

test('interrupts, and what held them off', () => {
  const { interrupts, longestMasked, longestSuspended } = run({
    cycles: 10_500,
    costs: { contextSwitch: 20 },
    main: 's = xSemaphoreCreateBinary()',
    tasks: {
      driver: [2, 'loop | xSemaphoreTake(s, EVER)'],
      flash: [
        1,
        `taskENTER_CRITICAL() | work(480) | taskEXIT_CRITICAL() | vTaskDelay(5) | vTaskSuspendAll() | work(1500) | xTaskResumeAll() | ${SLEEP}`,
      ],
    },
    interrupts: {
      uart: [
        { at: [200, 3100] },
        'work(50) | w = pdFALSE | xSemaphoreGiveFromISR(s, &w) | portYIELD_FROM_ISR(w)',
      ],
      motor: [{ at: [3110], priority: 0x20 }, 'work(30)'],
    },
  }).statistics;
  expect(named(interrupts, 'uart')).toMatchObject({
    count: 2,
    cpuShare: 100 / 10_500,
    latency: { min: 0, max: 300, maxAt: 200 },
    duration: { min: 50, max: 80, maxAt: 3100 },
    wakeDelay: { min: 100, max: 370, maxAt: 200 },
  });
  expect(named(interrupts, 'SysTick').count).toBe(10);
  expect(longestMasked).toMatchObject({
    at: 20,
    cycles: 480,
    who: { name: 'flash' },
    call: 'taskENTER_CRITICAL',
  });
  expect(longestSuspended).toMatchObject({
    at: 5020,
    cycles: 1500,
    who: { name: 'flash' },
    call: 'vTaskSuspendAll',
  });
});

test('queues and buffers', () => {
  const { queues } = run({
    main: 'q = xQueueCreate(2, 4) | b = xStreamBufferCreate(10, 1)',
    tasks: {
      app: [
        1,
        `xQueueSend(q, 1, 0) | work(70) | xQueueSend(q, 1, 0) | xQueueSend(q, 1, 1) | xQueueReset(q) | xStreamBufferSend(b, 1, 6, 0) | xStreamBufferReceive(b, &x, 6, 0) | xStreamBufferSend(b, 1, 2, 0) | ${SLEEP}`,
      ],
    },
  }).statistics;
  expect(queues).toMatchObject([
    { name: 'q', capacity: 2, peakLevel: 2, peakAt: 70, sends: 2, failedSends: 1 },
    { name: 'b', capacity: 10, peakLevel: 6, peakAt: 1000, sends: 2, failedSends: 0 },
  ]);
});

test('mutexes count waits that fail and holds that have not ended', () => {
  const { mutexes } = run({
    main: 'm = xSemaphoreCreateMutex()',
    tasks: {
      high: [2, `vTaskDelay(1) | xSemaphoreTake(m, 1) | xSemaphoreTake(m, EVER) | ${SLEEP}`],
      low: [1, `xSemaphoreTake(m, 0) | work(4500) | xSemaphoreGive(m) | ${SLEEP}`],
    },
  }).statistics;
  expect(mutexes).toMatchObject([
    {
      takes: 2,
      hold: { min: 4500, max: 15_500, maxAt: 4500 },
      wait: { count: 2, min: 1000, max: 2500, maxAt: 2000 },
    },
  ]);
});

test("the heap's low-water mark is the kernel's", () => {
  let kernelMinimum;
  const design = defineSystem(
    { port: cortexM3(), heap: heap4({ size: 4096 }), autoStart: false },
    function* (rtos) {
      yield* rtos.work(9);
      yield* rtos.heap.free(yield* rtos.heap.allocate(1000));
      yield* rtos.heap.allocate(9000);
      kernelMinimum = rtos.heap.minimumEverFreeBytes;
    },
  );
  const { heap } = run(design).statistics;
  expect(heap).toMatchObject({
    minimumFreeBytes: kernelMinimum,
    minimumFreeAt: 9,
    allocations: 1,
    frees: 1,
    failures: 1,
  });
  expect(heap.freeBytes).toBe(kernelMinimum + 1008);
});

test('creating and deleting for ever adds no rows and no findings', () => {
  const design = defineSystem({ port: cortexM3(), heap: heap4(), duration: '1s' }, function* (rtos) {
    yield* rtos.createTask({ name: 'server', priority: 1 }, function* () {
      for (let round = 0; ; round++) {
        const queue = yield* createQueue(rtos, { length: 1, itemSize: 4 });
        const mutex = yield* createMutex(rtos, { name: 'lock' });
        yield* rtos.createTask({ name: `job ${round}`, priority: 2 }, function* () {
          yield* mutex.take();
          yield* rtos.work(720);
          yield* rtos.currentTask.delete();
        });
        yield* queue.delete();
        yield* mutex.delete();
        yield* rtos.delay(1);
      }
    });
  });
  const { statistics, findings } = run(design);
  expect([statistics.tasks.length, statistics.queues.length, findings.length]).toEqual([67, 65, 25]);
  expect(statistics.tasks.at(-1)).toMatchObject({
    name: '(other deleted)',
    instances: 936,
    cyclesIn: { running: 936 * 720 },
  });
  expect(statistics.mutexes).toMatchObject([{ name: 'lock', instances: 1000, takes: 1000 }]);
  expect(findings.reduce((sum, { count }) => sum + count, 0)).toBe(1000);
});

test('timers and event groups', () => {
  const { timers, eventGroups } = run({
    config: { configUSE_TIMERS: 1, configTIMER_TASK_PRIORITY: 1 },
    main: 'g = xEventGroupCreate() | beat = xTimerCreate("beat", 6, pdTRUE, 0, cb) | xTimerStart(beat, 0)',
    tasks: {
      busy: [2, 'vTaskDelay(6) | work(400) | vTaskDelay(50)'],
      waiter: [2, 'loop | xEventGroupWaitBits(g, 1, pdTRUE, pdFALSE, 4)'],
    },
    functions: { cb: 'work(30) | xEventGroupSetBits(g, 1)' },
  }).statistics;
  expect(timers).toMatchObject([
    { callbacks: 3, latency: { min: 0, max: 400, maxAt: 6000 }, execution: { max: 30 } },
  ]);
  expect(eventGroups).toMatchObject([{ sets: 3, timeouts: 3, wait: { count: 6, max: 4000 } }]);
});

test("a design's own marks, intervals and values", () => {
  const { marks, intervals, values } = run(
    defineSystem({ port: cortexM3(), autoStart: false }, function* (rtos) {
      for (const cycles of [10, 30]) {
        rtos.mark('round');
        rtos.markStart('frame');
        rtos.logValue('level', -cycles);
        yield* rtos.work(cycles);
        rtos.markEnd('frame');
      }
      rtos.markEnd('frame');
      rtos.markStart('frame');
    }),
  ).statistics;
  expect(marks).toMatchObject([{ name: 'round', count: 2, spacing: { max: 10 } }]);
  expect(intervals).toMatchObject([{ name: 'frame', unfinished: 1, duration: { count: 2, mean: 20 } }]);
  expect(values).toEqual([{ name: 'level', count: 2, min: -30, mean: -20, max: -10, last: -30 }]);
});
