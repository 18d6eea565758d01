import type { Address } from '@rtos/core';
import type { ElfFile } from '@rtos/elf';

/**
 * What the entry of a function means to a run that only looks ahead. `error` is where firmware gives up. `wait` is a delay,
 * or any real work of the kernel. `brief` is a kernel call that a polling loop may well make, and that changes nothing.
 */
export type Landmark = 'error' | 'wait' | 'brief';

const PATTERNS: readonly (readonly [Landmark, RegExp])[] = [
  [
    'error',
    /^_*(error_?handler|assert(_func|_failed|_fail)?|aeabi_assert|assertion_failed|abort|panic|fatal_?error)$/i,
  ],
  [
    'error',
    /^(vAssertCalled|hard_assertion_failure|app_error_(fault_)?handler\w*|vApplication(MallocFailed|StackOverflow)Hook)$/,
  ],
  [
    'brief',
    /^(xTaskGetTickCount\w*|xTaskGetSchedulerState|vPort(Enter|Exit)Critical|vPortYield|vTaskSuspendAll|xTaskResumeAll)$/,
  ],
  [
    'wait',
    /^(MPU_)?(v|x|ux|ul|uc|pv|pc|e)(Task|Queue|Timer|EventGroup|StreamBuffer|CoRoutine|Port)[A-Z]\w+$/,
  ],
  ['wait', /^(HAL_Delay|osDelay\w*|LL_mDelay)$/],
];

export const isErrorFunction = (name: string): boolean =>
  PATTERNS.some(([landmark, pattern]) => landmark === 'error' && pattern.test(name));

export function landmarksOf({ symbols }: ElfFile): Map<Address, Landmark> {
  const landmarks = new Map<Address, Landmark>();
  for (const { name, address, kind } of symbols.all) {
    const [landmark] = (kind === 'function' && PATTERNS.find(([, pattern]) => pattern.test(name))) || [];
    if (landmark) landmarks.set(address, landmark);
  }
  return landmarks;
}
