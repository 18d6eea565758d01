import { expect, it } from 'vitest';
import { complete } from '../../fixtures/read';
import { settingsFromHeader } from '../index';

const notable = ({ assumptions }) => assumptions.filter(({ cause }) => cause !== 'kernel-default');

it("gives what a header leaves out FreeRTOS's default, whatever the design says", () => {
  const result = settingsFromHeader(complete(), { useMutexes: true, tickRateHz: 50, cpuClockHz: 1e6 });
  expect(result.settings).toMatchObject({
    useMutexes: false,
    includeDelay: false,
    useTimeSlicing: true,
    tickRateHz: 1000,
    cpuClockHz: 64e6,
  });
  expect(result.assumptions).toContainEqual(
    expect.objectContaining({ name: 'configUSE_MUTEXES', value: 0, cause: 'kernel-default' }),
  );
  expect(notable(result)).toEqual([]);
});

it.each([
  [{}, 72e6, 'Assuming 72000000.'],
  [{ cpuClockHz: 8e6 }, 8e6, "Assuming the design's 8000000."],
])('states the clock that it assumes for the design %j', (design, value, words) => {
  const result = settingsFromHeader(complete({ configCPU_CLOCK_HZ: 'SystemCoreClock' }), design);
  expect(result.settings.cpuClockHz).toBe(value);
  expect(notable(result)).toMatchObject([
    {
      cause: 'unresolved',
      value,
      line: 1,
      message: expect.stringContaining(`-D SystemCoreClock=VALUE supplies it. ${words}`),
    },
  ]);
});

it('keeps settings in step with the clock and the priority bits that it assumes', () => {
  const header = complete({
    configCPU_CLOCK_HZ: 'SystemCoreClock',
    configSYSTICK_CLOCK_HZ: '(configCPU_CLOCK_HZ / 8)',
    configPRIO_BITS: '__NVIC_PRIO_BITS',
    configMAX_SYSCALL_INTERRUPT_PRIORITY: '(2 << (8 - configPRIO_BITS))',
  });
  expect(settingsFromHeader(header).settings).toMatchObject({
    sysTickClockHz: 9e6,
    priorityBits: 4,
    maxSyscallInterruptPriority: 32,
  });
});

it('states a missing setting only where it has an effect', () => {
  const names = notable(
    settingsFromHeader(complete({ configUSE_TIMERS: 1, configTIMER_QUEUE_LENGTH: 4 })),
  ).map(({ name }) => name);
  expect(names).toEqual(['configTIMER_TASK_PRIORITY', 'configTIMER_TASK_STACK_DEPTH']);
});

it.each([
  [
    { configUSE_16_BIT_TICKS: undefined, configTICK_TYPE_WIDTH_IN_BITS: 'TICK_TYPE_WIDTH_16_BITS' },
    { use16BitTicks: true },
  ],
  [
    { configUSE_16_BIT_TICKS: undefined, configTICK_TYPE_WIDTH_IN_BITS: 'TICK_TYPE_WIDTH_64_BITS' },
    { use16BitTicks: false },
  ],
  [{ configPRIO_BITS: undefined, __NVIC_PRIO_BITS: 3 }, { priorityBits: 3 }],
  [{ INCLUDE_vTaskDelayUntil: 1 }, { includeDelayUntil: true }],
  [
    { INCLUDE_xSemaphoreGetMutexHolder: 0, INCLUDE_xQueueGetMutexHolder: 1 },
    { includeGetMutexHolder: false },
  ],
  [{ configUSE_STATS_FORMATTING_FUNCTIONS: 2 }, { useStatsFormatting: true }],
  [{ configINITIAL_TICK_COUNT: -16 }, { initialTickCount: 0xfffffff0 }],
  [{ configMAX_SYSCALL_INTERRUPT_PRIORITY: 191 }, { maxSyscallInterruptPriority: 191 }],
  [
    { configMAX_SYSCALL_INTERRUPT_PRIORITY: 191, configASSERT: undefined },
    { maxSyscallInterruptPriority: 176 },
  ],
])('reads %j', (changes, settings) =>
  expect(settingsFromHeader(complete(changes)).settings).toMatchObject(settings),
);

it.each([
  [{ configTICK_RATE_HZ: 0 }, 'configTICK_RATE_HZ is 0, but must be from 1'],
  [{ configUSE_MUTEXES: 2 }, 'must be 0 or 1'],
  [{ configTICK_TYPE_WIDTH_IN_BITS: 32 }, 'TICK_TYPE_WIDTH_32_BITS'],
  [{ configUSE_RECURSIVE_MUTEXES: 1 }, 'needs configUSE_MUTEXES'],
])('refuses %j', (changes, message) => expect(() => settingsFromHeader(complete(changes))).toThrow(message));
