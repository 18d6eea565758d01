import { Fault, type Operation, type SettingName, SETTINGS, turnedOffMessage } from '@rtos/core';

export function invalidArgument(message: string, fix: string, numbers?: Record<string, number>): Fault {
  return new Fault('invalid-argument', { message, fix, numbers });
}

export function turnedOff(facility: string, setting: SettingName): Fault {
  return invalidArgument(turnedOffMessage(facility, setting), `Turn on ${SETTINGS[setting].cName}.`);
}

/** Gives `value` back if it is a whole number of at least `least`. */
export function wholeNumber(callName: string, what: string, value: number, least: number = 0): number {
  if (Number.isInteger(value) && value >= least) return value;
  throw invalidArgument(
    `${callName} was given ${String(value)} as ${what}.`,
    `Give a whole number, ${least} or more.`,
    typeof value === 'number' && Number.isFinite(value) ? { value } : undefined,
  );
}

export function blockWhileSuspended(callName: string): Fault {
  return new Fault('block-while-suspended', {
    message: `${callName} may give up the processor, but the scheduler is suspended, so no other task could run meanwhile.`,
    fix: 'Call xTaskResumeAll first or, where the call takes a wait, give it 0.',
  });
}

export function noTaskYet(callName: string): Fault {
  return new Fault('null-handle', {
    message: `${callName} acts on the current task, but there is no task yet.`,
    fix: 'Make the call from a task.',
  });
}

export function notSuspended(): Fault {
  return new Fault('unbalanced-call', {
    message: 'xTaskResumeAll was called while the scheduler was not suspended.',
    fix: 'Pair each xTaskResumeAll with one earlier vTaskSuspendAll.',
  });
}

export function nothingToRun(): Fault {
  return invalidArgument(
    'No task is ready, not even the idle task, so the scheduler has nothing to run.',
    'Never suspend or delete the idle task.',
  );
}

/** Catches the commonest slip in a design: a plain or async function where a generator belongs. */
export function codeOf<Result>(result: Operation<Result>, owner: string): Operation<Result> {
  if (typeof (result as Partial<Operation> | undefined)?.[Symbol.iterator] === 'function') return result;
  throw new Fault('missing-yield-star', {
    message: `The code of ${owner} is not a generator, so it cannot make calls or be preempted.`,
    fix: 'Write it as function* () { … }, and put yield* in front of each call.',
  });
}
