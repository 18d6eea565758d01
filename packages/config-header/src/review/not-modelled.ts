import type { Settings } from '@rtos/core';
import type { ConfigHeader } from '../header';
import type { Complaint } from './check';

const ONE_CORE = 'the model has one core';
const LIBRARY_STATE = "each task also holds the C library's state, which the sizes here leave out";

/** Settings that change the device but not the model, once they exceed the value given. */
const NOT_MODELLED: readonly (readonly [setting: string, above: number, effect: string])[] = [
  ['configNUMBER_OF_CORES', 1, ONE_CORE],
  ['configNUM_CORES', 1, ONE_CORE],
  ['configUSE_TICKLESS_IDLE', 0, 'the model keeps ticking while it is idle'],
  ['configUSE_NEWLIB_REENTRANT', 0, LIBRARY_STATE],
  ['configUSE_PICOLIBC_TLS', 0, LIBRARY_STATE],
  ['configUSE_C_RUNTIME_TLS_SUPPORT', 0, LIBRARY_STATE],
  ['configENABLE_MPU', 0, 'the model has no MPU, and the size of a task leaves out its regions'],
  ['configSTACK_ALLOCATION_FROM_SEPARATE_HEAP', 0, 'the model takes stacks from the one heap'],
];

export function* checkModelled(
  { generateRunTimeStats }: Settings,
  { values, definitions }: ConfigHeader,
): Iterable<Complaint> {
  const complaint = (setting: string, value: unknown, effect: string): Complaint => ({
    code: 'not-modelled',
    setting,
    message: `${setting} is ${String(value)}, which is not modelled: ${effect}.`,
  });
  for (const [setting, above, effect] of NOT_MODELLED) {
    if ((values[setting] ?? above) > above) yield complaint(setting, values[setting], effect);
  }
  const counter = definitions.configRUN_TIME_COUNTER_TYPE?.text ?? '';
  if (generateRunTimeStats && /^(?:uint64_t|unsigned long long)$/.test(counter)) {
    yield complaint('configRUN_TIME_COUNTER_TYPE', counter, 'the size of a task counts 4 bytes for it');
  }
  const length = definitions.configMESSAGE_BUFFER_LENGTH_TYPE?.text ?? '';
  if (/^(?:uint8_t|uint16_t|unsigned (?:char|short))$/.test(length)) {
    yield complaint(
      'configMESSAGE_BUFFER_LENGTH_TYPE',
      length,
      "a message's length takes 4 bytes in the model",
    );
  }
}
