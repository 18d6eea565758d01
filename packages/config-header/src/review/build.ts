import { type Settings, SETTINGS } from '@rtos/core';
import { type ConfigHeader, hasAssertions } from '../header';
import { spellingsOf } from '../settings/spellings';
import type { Complaint } from './check';

const OPTIMISED_SELECTION = 'configUSE_PORT_OPTIMISED_TASK_SELECTION';
const BITMAP_PRIORITIES = 32;

export function* checkContent(_: Settings, { definitions }: ConfigHeader): Iterable<Complaint> {
  if (Object.keys(definitions).length > 0) return;
  const message = 'It defines no FreeRTOS setting. Is it the right file, or does it need a -D or an -I?';
  yield { code: 'no-settings', setting: '', message };
}

export function* checkAssertions(_: Settings, header: ConfigHeader): Iterable<Complaint> {
  if (hasAssertions(header)) return;
  const state = 'configASSERT' in header.definitions ? 'is defined as nothing' : 'is not defined';
  const message = `configASSERT ${state}, so on the device a wrong interrupt priority or a misused call goes unnoticed. Define it while you develop.`;
  yield { code: 'no-assert', setting: 'configASSERT', message };
}

/** What V11 refuses, at compile time or when it starts. */
export function* checkBuild(
  { maxPriorities, useTimers, timerTaskPriority }: Settings,
  { values, definitions }: ConfigHeader,
): Iterable<Complaint> {
  for (const name of ['use16BitTicks', 'includeDelayUntil'] as const) {
    const spellings = spellingsOf(name);
    if (!spellings.every((spelling) => spelling in definitions)) continue;
    const message = `${spellings.join(' and ')} are both defined, and V11 compiles with only one of them.`;
    yield { code: 'defined-twice', setting: SETTINGS[name].cName, message };
  }
  const priorities = SETTINGS.maxPriorities.cName;
  if (
    maxPriorities > BITMAP_PRIORITIES &&
    (values[OPTIMISED_SELECTION] === 1 || !(OPTIMISED_SELECTION in definitions))
  ) {
    const message = `${priorities} is ${maxPriorities}. Above ${BITMAP_PRIORITIES}, the Cortex-M3, M4 and M7 ports compile only with ${OPTIMISED_SELECTION} defined as 0.`;
    yield { code: 'too-many-priorities', setting: priorities, message };
  }
  const setting = SETTINGS.timerTaskPriority.cName;
  if (useTimers && priorities in values && timerTaskPriority >= maxPriorities) {
    const message = `${setting} is ${timerTaskPriority}, but the highest priority is ${maxPriorities - 1}. V11 asserts on this when it creates the timer task.`;
    yield { code: 'timer-priority', setting, message };
  }
}
