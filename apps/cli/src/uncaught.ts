import { isInternalError } from '@rtos/core';
import { userFrameOf } from '@rtos/cpu';
import { EXIT, reportBadInput } from './exit';
import { printError } from './terminal/output';

/** Whether none of the user's code led to an error. What is not an `Error` is the user's, since we throw no such thing. */
export const isOwnError = (error: unknown): boolean =>
  isInternalError(error) || (error instanceof Error && userFrameOf(error) === undefined);

/** Reports an error from outside the run, where a design's own timers and subscribers may be the cause. Gives the exit code. */
export function reportUncaught(error: unknown): number {
  if (isOwnError(error)) return reportBadInput(error);
  printError(
    `The design's own code threw, outside the run:\n${error instanceof Error ? error.stack : String(error)}`,
  );
  return EXIT.finding;
}
