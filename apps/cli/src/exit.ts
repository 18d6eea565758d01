import { isInputError, isInternalError } from '@rtos/core';
import { printable } from '@rtos/text';
import { isOutOfMemory } from './files';
import { printError } from './terminal/output';
import { shortPath } from './terminal/paths';

export const EXIT = Object.freeze({ ok: 0, finding: 1, badInput: 2, internalError: 70, interrupted: 130 });

export function describeOwnError(error: unknown): string {
  const thrown = isInternalError(error) ? (error.cause ?? error) : error;
  const details = thrown instanceof Error ? thrown.stack : String(thrown);
  return `rtos failed through a mistake of its own, for which your design is not to blame:\n${details}`;
}

/** Prints bad input as one message. Anything else is our own mistake, and keeps its stack. Gives the exit code. */
export function reportBadInput(error: unknown): number {
  if (isOutOfMemory(error)) {
    printError('error: There is not enough memory for this input.');
    return EXIT.badInput;
  }
  if (!isInputError(error)) {
    printError(describeOwnError(error));
    return EXIT.internalError;
  }
  const { source, message } = error;
  const place = source ? `${shortPath(source.file)}${source.line ? `:${source.line}` : ''}: ` : '';
  printError(printable(`error: ${place}${message}`));
  return EXIT.badInput;
}
