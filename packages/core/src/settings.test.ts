import { expect, test } from 'vitest';
import {
  cyclesIn,
  didYouMean,
  resolveCosts,
  resolveSettings,
  settingsFromConfig,
  tickPeriodOf,
} from './index';

test('two settings follow others unless they are given', () => {
  expect(resolveSettings({ useMutexes: false, useTimers: true })).toMatchObject({
    useRecursiveMutexes: false,
    includePendFunctionCall: true,
  });
  expect(resolveSettings({ useTimers: true, includePendFunctionCall: false }).includePendFunctionCall).toBe(
    false,
  );
});

test('C names become settings, older spellings and the tick width included', () => {
  const config = {
    configUSE_TIMERS: 1,
    INCLUDE_vTaskDelayUntil: 0,
    configTICK_TYPE_WIDTH_IN_BITS: 0,
    configMAX_PRIORITIES: 5,
  };
  expect(settingsFromConfig(config)).toEqual({
    useTimers: true,
    includeDelayUntil: false,
    use16BitTicks: true,
    maxPriorities: 5,
  });
});

test.each([
  [{ tickRate: 100 }, 'Did you mean "tickRateHz"?'],
  [{ configTICK_RATE_HZ: 100 }, 'In TypeScript it is "tickRateHz"'],
  [{ useTimers: 1 }, 'must be a boolean'],
  [{ maxPriorities: 0 }, 'configMAX_PRIORITIES is 0'],
  [{ supportDynamicAllocation: false }, 'nothing can be created'],
  [{ cpuClockHz: 10 }, 'faster than the clock'],
])('%j is refused', (settings, message) => {
  expect(() => resolveSettings(settings)).toThrow(message);
});

test('a cost that is unknown or negative is refused', () => {
  expect(() => resolveCosts({ contextSwich: 1 })).toThrow('Did you mean "contextSwitch"?');
  expect(() => resolveCosts({ tick: -1 })).toThrow('0 or more');
});

test('the tick period is a whole number of timer counts', () => {
  expect(tickPeriodOf(resolveSettings({ cpuClockHz: 1_000_000, tickRateHz: 300 }))).toBe(3333);
  expect(tickPeriodOf(resolveSettings({ cpuClockHz: 32_768_000, sysTickClockHz: 32_768 }))).toBe(32_000);
});

test.each([
  ['2s', 144_000_000],
  ['1.5 ms', 108_000],
  ['30us', 2160],
  ['30µs', 2160],
  ['10ticks', 720_000],
  ['500cycles', 500],
  ['3600s', 259_200_000_000],
  [17, 17],
])('%s is %i cycles', (duration, cycles) => {
  expect(cyclesIn(duration, resolveSettings())).toBe(cycles);
});

test.each(['', '5', '-1s', '2 weeks', '1e30s', -1, NaN])('%j is no duration', (duration) => {
  expect(() => cyclesIn(duration, resolveSettings())).toThrow(/duration/);
});

test('only a near name is suggested', () => {
  expect(didYouMean('xQueueRecieve', ['xQueueSend', 'xQueueReceive'])).toBe(' Did you mean "xQueueReceive"?');
  expect(didYouMean('printf', ['xQueueSend', 'xQueueReceive'])).toBe('');
});
