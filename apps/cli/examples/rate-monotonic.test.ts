import { readFileSync } from 'node:fs';
import { assertNoFindings } from '@rtos/analysis';
import { readScenario } from '@rtos/scenario';
import { expect, test } from 'vitest';

const text = readFileSync(new URL('rate-monotonic.yaml', import.meta.url), 'utf8');

// In microseconds, the most urgent first.
const TASKS = [
  { name: 'current', cost: 1000, period: 4000 },
  { name: 'speed', cost: 2000, period: 6000 },
  { name: 'display', cost: 3000, period: 13_000 },
];

/** The least R for which R = C + the sum, over more urgent tasks, of ceil(R / T) * C. */
function worstResponse({ cost }, moreUrgent, guess = cost) {
  const demand = moreUrgent.reduce((sum, other) => sum + Math.ceil(guess / other.period) * other.cost, cost);
  return demand === guess ? guess : worstResponse({ cost }, moreUrgent, demand);
}

test('the worst response times are those of response-time analysis', () => {
  const expected = TASKS.map((task, index) => worstResponse(task, TASKS.slice(0, index)));
  // For "display", the iteration goes 3, 6, 7, 9 and 10 ms.
  expect(expected).toEqual([1000, 3000, 10_000]);

  const { tasks } = assertNoFindings(readScenario(text)).statistics;
  const responses = TASKS.map(({ name }) => tasks.find((task) => task.name === name).response);
  expect(responses.map(({ max }) => max)).toEqual(expected);
  // The critical instant is the start, where all are released together.
  expect(responses.map(({ maxAt }) => maxAt)).toEqual([0, 0, 0]);
});

test('with more work, as its comment says, "display" misses its deadline', () => {
  const heavier = readScenario(text.replace('work(3000us)', 'work(4100us)'));
  expect(() => assertNoFindings(heavier)).toThrow('warning deadline-miss at 11.000 ms, in task "display"');
});
