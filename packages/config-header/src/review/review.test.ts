import { expect, it } from 'vitest';
import { complete } from '../../fixtures/read';
import { readConfigHeader, reviewHeader } from '../index';

const review = (changes) => reviewHeader(complete(changes));
const ceiling = (value, bits = 4) => ({ configMAX_SYSCALL_INTERRUPT_PRIORITY: value, configPRIO_BITS: bits });

it.each([
  {},
  ceiling(16),
  ceiling(160, 3),
  ceiling(4, 8),
  ceiling('UNKNOWN', 3),
  { configCPU_CLOCK_HZ: 1 << 24, configTICK_RATE_HZ: 1 },
  { configTICK_RATE_HZ: 1, configSYSTICK_CLOCK_HZ: 32768 },
  { configMAX_PRIORITIES: 56, configUSE_PORT_OPTIMISED_TASK_SELECTION: 0 },
])('finds nothing wrong with %j', (changes) => expect(review(changes).warnings).toEqual([]));

it.each([
  [ceiling(0), 'ceiling-zero', 'at least 16'],
  [ceiling(1280), 'ceiling-too-high', 'shifted twice'],
  [ceiling(272), 'ceiling-too-high', 'level 17'],
  [ceiling(191), 'ceiling-low-bits', 'Write 176 (0xB0)'],
  [ceiling(16, 3), 'ceiling-low-bits', 'masks nothing'],
  [ceiling(191, 8), 'ceiling-low-bits', 'sub-priority'],
  [ceiling(5), 'ceiling-unshifted', '5 << 4 = 80'],
  [{ configTICK_RATE_HZ: 1001 }, 'tick-rate', 'portTICK_PERIOD_MS is 0'],
  [{ configTICK_RATE_HZ: 2 }, 'systick-reload', 'at least 4 Hz'],
  [{ configASSERT: undefined }, 'no-assert', 'is not defined'],
  [{ configASSERT: '' }, 'no-assert', 'defined as nothing'],
  [{ configMAX_PRIORITIES: 33 }, 'too-many-priorities', 'Above 32'],
  [{ configUSE_TIMERS: 1, configTIMER_TASK_PRIORITY: 5 }, 'timer-priority', 'highest priority is 4'],
  [{ configTICK_TYPE_WIDTH_IN_BITS: 1 }, 'defined-twice', 'only one'],
  [{ configNUMBER_OF_CORES: 2 }, 'not-modelled', 'one core'],
  [{ configMESSAGE_BUFFER_LENGTH_TYPE: 'uint8_t' }, 'not-modelled', '4 bytes'],
  [{ configTICK_RATE_HZ: 0 }, 'invalid-setting', 'must be from 1'],
])('warns of %j', (changes, code, message) => {
  expect(review(changes).warnings).toMatchObject([{ code, message: expect.stringContaining(message) }]);
});

it('gives the tick that the timer really makes', () => {
  expect(review({ configSYSTICK_CLOCK_HZ: 32768, configUSE_16_BIT_TICKS: 1 }).tick).toEqual({
    bits: 16,
    periodSeconds: 1 / 1024,
    sysTickReload: 31,
    longestDelayTicks: 65535,
    longestDelaySeconds: 65535 / 1024,
  });
});

it('splits the priorities at the ceiling', () => {
  expect(review(ceiling(191)).interrupts).toEqual({
    priorityBits: 4,
    mayCallKernel: { from: { level: 11, register: 0xb0 }, to: { level: 15, register: 0xf0 } },
    mustNotCallKernel: { from: { level: 0, register: 0 }, to: { level: 10, register: 0xa0 } },
  });
  expect(review(ceiling(0)).interrupts.mayCallKernel).toBeUndefined();
});

it("sizes objects by the header's settings", () => {
  expect(review({ configUSE_MUTEXES: 1 }).sizes.task - review().sizes.task).toBe(8);
});

it('says when a file holds no setting at all', () => {
  const { warnings } = reviewHeader(readConfigHeader(new TextEncoder().encode('#define LED 5')));
  expect(warnings[0].code).toBe('no-settings');
});
