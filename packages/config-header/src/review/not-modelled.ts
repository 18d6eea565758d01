import { type Settings, UNMODELLED_SETTINGS } from '@rtos/core';
import type { ConfigHeader } from '../header';
import type { Complaint } from './check';

export function* checkModelled(
  { generateRunTimeStats }: Settings,
  { values, definitions }: ConfigHeader,
): Iterable<Complaint> {
  const complaint = (setting: string, value: unknown, effect: string): Complaint => ({
    code: 'not-modelled',
    setting,
    message: `${setting} is ${String(value)}, which is not modelled: ${effect}.`,
  });
  for (const [setting, above, effect] of UNMODELLED_SETTINGS) {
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
