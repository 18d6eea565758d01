// Designs that are plainly wrong, or easily misread, and must not reassure.
import { readFileSync } from 'node:fs';
import { readScenario } from '@rtos/scenario';
import { describe, expect, test } from 'vitest';
import { codesOf, run } from '../fixtures/board';

const design = (name) =>
  readScenario(readFileSync(new URL(`../fixtures/first-use/${name}.yaml`, import.meta.url)));
const named = (rows, name) => rows.find((row) => row.name === name);
const missOf = ({ findings }, name) =>
  findings.find(({ code, who }) => code === 'deadline-miss' && who.name === name);

test('a wake-up is followed through the timer task', () => {
  const analysis = run(design('isr-to-task'));
  expect(missOf(analysis, 'safety').message).toContain(
    'runs from interrupt "trip" at 1.100 ms, whose wake-up took 1.900 ms to reach the task through task "Tmr Svc"',
  );
  expect(named(analysis.statistics.interrupts, 'trip').wakeDelay).toMatchObject({
    count: 1,
    max: 1.9 * 72_000,
  });
});

test('a missed deadline is traced to its root', () => {
  const analysis = run(design('motor'));
  expect(missOf(analysis, 'speed').message).toMatch(
    /held by task "eeprom".* waiting for binary semaphore "i2cDone" from interrupt "I2C1_EV_IRQHandler"/,
  );
  expect(missOf(analysis, 'safety').fix).toContain('Raise configTIMER_TASK_PRIORITY');
});

test('a scheduler that is never started is a finding', () => {
  expect(codesOf(design('no-start'))).toEqual(['scheduler-not-started']);
});

test('going to the first wait is no job, whatever it costs', () => {
  expect(run(design('first-job')).statistics.tasks[0].execution).toMatchObject({ count: 1, mean: 72_080 });
});

describe('a chain of tasks', () => {
  const WAKE = 'w = pdFALSE | xQueueSendFromISR(raw, 1, &w) | portYIELD_FROM_ISR(w)';
  const chain = (at, filter, act = '') => ({
    main: 'raw = xQueueCreate(4, 1) | clean = xQueueCreate(4, 1)',
    interrupts: { adc: [{ at }, WAKE] },
    tasks: {
      filter: [1, `loop | xQueueReceive(raw, &a, EVER) | ${filter}`],
      act: [2, `loop | xQueueReceive(clean, &b, EVER) | work(10) | ${act}`],
    },
    deadlines: { act: 500 },
  });
  const PASS_ON = 'work(300) | xQueueSend(clean, 1, 0)';

  test('carries the time of each item, also of one that had to queue', () => {
    const analysis = run(chain([1000, 1050], PASS_ON));
    expect(named(analysis.statistics.tasks, 'act').endToEnd).toMatchObject({ count: 2, min: 310, max: 570 });
    expect(missOf(analysis, 'act').fix).toContain('Shorten what task "filter" does');
  });

  test('does not blame an old interrupt for all that a task does afterwards', () => {
    expect(codesOf(chain([1000], `loop | ${PASS_ON}`))).toEqual([]);
  });

  test('ends where two tasks wake each other', () => {
    expect(codesOf(chain([1000], PASS_ON, 'xQueueSend(raw, 1, 0)'))).toEqual([]);
  });
});

test('whoever waited for most of the run is named', () => {
  const { notShown } = run({
    main: 'q = xQueueCreate(1, 1)',
    tasks: {
      reader: [1, 'work(100) | xQueueReceive(q, &v, EVER)'],
      late: [1, 'vTaskDelay(15) | ulTaskNotifyTake(pdTRUE, EVER)'],
      parked: [2, 'vTaskSuspend(NULL)'],
    },
  });
  expect(notShown).toEqual([
    'Task "reader" has been waiting for queue "q" since 100.000 µs.',
    'Task "parked" has been suspended since 0.000 µs.',
  ]);
  expect(run({ main: 'work(50000)' }).notShown[0]).toContain('The scheduler had not started');
});
