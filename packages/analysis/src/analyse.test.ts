import { Bus } from '@rtos/bus';
import { createSystem } from '@rtos/system';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { designOf, randomPlans } from '../../../tooling/test/random-designs';
import { board, codesOf, run } from '../fixtures/board';
import { analyse, assertNoFindings, formatFinding } from './index';

const resultsOf = ({ findings, statistics }) => ({ findings, statistics });
const throughJson = (value) => JSON.parse(JSON.stringify(value));

function record(design) {
  const system = createSystem(design);
  const events = [];
  system.bus.events$.subscribe((event) => events.push(event));
  const analysis = analyse(system.bus, { starvationLimit: 5000 });
  system.run();
  return { events, analysis };
}

function replay(events) {
  const bus = new Bus();
  const analysis = analyse(bus, { starvationLimit: 5000 });
  for (const event of events) bus.publish(event);
  return analysis;
}

function numbersIn(value) {
  if (typeof value === 'number') return [value];
  return typeof value === 'object' ? Object.values(value).flatMap(numbersIn) : [];
}

function expectWellFormed(analysis) {
  const results = resultsOf(analysis);
  expect(numbersIn(results.statistics).filter((number) => !(number >= 0 && number < Infinity))).toEqual([]);
  expect(throughJson(results)).toEqual(results);
  for (const finding of results.findings.filter(({ severity }) => severity === 'warning'))
    expect(formatFinding(finding)).not.toMatch(/NaN|undefined|Infinity| -\d/);
}

describe('for any design', () => {
  test('a replay of the events gives the same answers', () => {
    fc.assert(
      fc.property(randomPlans, (plan) => {
        const { events, analysis } = record(designOf(plan));
        expect(resultsOf(replay(throughJson(events)))).toEqual(resultsOf(analysis));
        expectWellFormed(analysis);
      }),
      { numRuns: 60 },
    );
  });

  test('pausing and reading change nothing', () => {
    fc.assert(
      fc.property(randomPlans, fc.constantFrom(1000, 1250, 4000), (plan, step) => {
        const whole = run(designOf(plan), { starvationLimit: 5000 });
        const system = createSystem(designOf(plan));
        const pieces = analyse(system.bus, { starvationLimit: 5000 });
        while (system.now < system.duration && system.runFor(step) === 'paused') resultsOf(pieces);
        // A pause wakes a cooperative idle task once more, and it asks for one more switch that changes nothing.
        const [paused, unpaused] = [pieces, whole].map(({ findings, statistics }) => ({
          findings,
          ...statistics,
          interrupts: statistics.interrupts.filter(({ role }) => role !== 'switch'),
        }));
        expect(paused).toEqual(unpaused);
      }),
      { numRuns: 60 },
    );
  });

  test('a trace may begin anywhere', () => {
    fc.assert(
      fc.property(randomPlans, fc.nat(99), (plan, percent) => {
        const { events } = record(designOf(plan));
        expectWellFormed(replay(events.slice(Math.floor((events.length * percent) / 100))));
      }),
      { numRuns: 60 },
    );
  });

  test('the shares of the processor add up', () => {
    fc.assert(
      fc.property(randomPlans, (plan) => {
        const { tasks, interrupts, cycles } = run(
          designOf({ ...plan, costs: { ...plan.costs, kernelCall: 0 } }),
        ).statistics;
        const total = [...tasks, ...interrupts].reduce((sum, { cpuShare }) => sum + cpuShare, 0);
        expect(total).toBeCloseTo(cycles > 0 ? 1 : 0, 9);
      }),
      { numRuns: 40 },
    );
  });
});

const STARVED = { tasks: { hog: [2, 'loop | work(900)'], app: [1, 'loop | vTaskDelay(1)'] } };

describe('options', () => {
  test('the starvation limit is a duration', () => {
    expect(codesOf(STARVED)).toEqual([]);
    expect(codesOf(STARVED, { starvationLimit: '21ms' })).toEqual([]);
    expect(run(STARVED, { starvationLimit: '20ms' }).findings).toMatchObject([
      { code: 'starvation', at: 20_000 },
    ]);
  });

  test('a warning can be ignored, but not a fault of the same code', () => {
    expect(codesOf(STARVED, { starvationLimit: '5ms', ignore: ['starvation'] })).toEqual([]);
    expect(codesOf({ config: { configTOTAL_HEAP_SIZE: 100 } }, { ignore: ['heap-exhausted'] })).toEqual([
      'heap-exhausted',
    ]);
  });

  test.each([
    [{ ignore: ['deadlok'] }, 'Did you mean "deadlock"?'],
    [{ ignore: ['x'] }, 'The warnings are task-call-in-isr, '],
    [{ ignore: ['double-free'] }, 'is a fault'],
    [{ starvationLimit: 'soon' }, 'is not a duration'],
    [{ starvationLimit: '0s' }, 'must be above zero'],
  ])('%j is refused', (options, message) => {
    expect(() => analyse(new Bus(), options)).toThrow(message);
  });
});

test('what is still going on at a pause is withdrawn if it turns out well', () => {
  const system = createSystem(
    board({
      main: 'a = xSemaphoreCreateCounting(1, 1) | b = xSemaphoreCreateCounting(1, 1)',
      tasks: {
        one: [1, 'xSemaphoreTake(a, 0) | vTaskDelay(1) | xSemaphoreTake(b, EVER) | vTaskSuspend(NULL)'],
        two: [1, 'xSemaphoreTake(b, 0) | vTaskDelay(1) | xSemaphoreTake(a, EVER) | vTaskSuspend(NULL)'],
        third: [1, 'vTaskDelay(5) | xSemaphoreGive(a) | vTaskSuspend(NULL)'],
      },
    }),
  );
  const analysis = analyse(system.bus);
  system.runFor('3ms');
  expect(analysis.findings).toMatchObject([{ code: 'deadlock' }]);
  system.run();
  expect(analysis.findings).toEqual([]);
});

test('one wait for ever under a mask counts once', () => {
  const tasks = { app: [1, 'taskENTER_CRITICAL() | ulTaskNotifyTake(pdTRUE, EVER) | taskEXIT_CRITICAL()'] };
  expect(run({ tasks }).findings).toMatchObject([{ code: 'block-in-critical', count: 1 }]);
});

test('stopping leaves the bus with no subscriber', () => {
  const bus = new Bus();
  analyse(bus).stop();
  expect(Object.values(bus.emit).filter(Boolean)).toEqual([]);
});

test('assertNoFindings fails with the findings as its message', () => {
  const design = board(STARVED);
  expect(assertNoFindings(design).statistics.cycles).toBe(20_000);
  expect(() => assertNoFindings(design, { duration: '1.5s' })).toThrow(
    /^The run has 1 finding:\n\nwarning starvation at 1\.000 s, in task "hog" \(board\.json:\d+\)\n {2}Task "app"/,
  );
});
