import {
  type Cycles,
  exactLineOf,
  Fault,
  type Finding,
  InternalError,
  isFault,
  isInputError,
  isInternalError,
  type SourceLocation,
  withExactLines,
} from '@rtos/core';
import type { CallInProgress, Context } from './context';
import { userFrameOf, wasThrownByModel } from './user-frame';

export function missingYieldStar({ name }: CallInProgress, source: SourceLocation | undefined): Fault {
  return new Fault('missing-yield-star', {
    message: `${name} was called without yield*, so it never happened: a call only describes what to do.`,
    fix: 'Put yield*, with its star, in front of the call.',
    source,
  });
}

export function timeStandsStill({ kind, name }: Context, steps: number): Fault {
  return new Fault('time-stands-still', {
    message:
      `${steps.toLocaleString('en')} steps passed without a cycle being spent, the last in ${kind === 'main' ? 'main' : `${kind} "${name}"`}. ` +
      'Only work, costs and waiting move the clock, so a loop with none of them never ends.',
    fix: 'Add work(cycles) for the time that the loop takes on the device, or make it wait.',
    objects: [name],
    numbers: { steps },
  });
}

export function taskReturned({ name, line, origin }: Context): Fault {
  return new Fault('task-returned', {
    message: `The function of task "${name}" ended. A task has nowhere to return to, so on a device the port halts.`,
    fix: 'Loop for ever, or end the task with vTaskDelete(NULL).',
    objects: [name],
    source: line ?? origin,
  });
}

/** The error as a bug of the model's, unless the design is to blame for it. */
export function asInternalError(error: unknown, { call }: Context): InternalError | undefined {
  if (isInternalError(error)) return error;
  if (isFault(error) || isInputError(error) || !wasThrownByModel(error)) return undefined;
  const source = userFrameOf(error);
  const where = `${call ? ` in ${call.name}` : ''}${source ? `, called at ${source.file}:${source.line}` : ''}`;
  return new InternalError(`The model's own code failed${where}: ${String(error)}`, { cause: error });
}

/** Whatever the design's own code threw counts as a failed assertion. */
function asFault(error: unknown): Fault {
  if (isFault(error)) return error;
  if (isInputError(error))
    return new Fault('invalid-argument', { message: error.message, fix: 'Mend the argument.' });
  const what = error instanceof Error ? `${error.name}: ${error.message}` : String(error);
  return new Fault('assertion', {
    message: `The design's own code threw ${what}`,
    fix: 'Mend the code that threw, or whatever broke the assumption that it checks.',
  });
}

/** Adds when, who and where to whatever stopped the run. */
export function findingOf(
  error: unknown,
  at: Cycles,
  context: Context,
  callSource: SourceLocation | undefined,
): Finding {
  const { code, explanation: given } = asFault(error);
  const explanation = withExactLines(given);
  const source =
    explanation.source ?? context.line ?? userFrameOf(error) ?? exactLineOf(callSource) ?? context.origin;
  return { code, severity: 'fault', at, who: context.actor, ...explanation, source, count: 1 };
}
