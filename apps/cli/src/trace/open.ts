import { InputError, isInputError } from '@rtos/core';
import { printable } from '@rtos/text';
import { readTrace, type Trace } from '@rtos/trace';
import { readBytes } from '../files';
import { printError } from '../terminal/output';
import { shortPath } from '../terminal/paths';

/** The most that Node reads at once. */
const MOST_BYTES = 2 ** 31 - 1;

export interface OpenedTrace {
  readonly trace: Trace;
  /** The file as it is. */
  readonly bytes: Uint8Array;
  /** Source files to pass on with it. */
  readonly sources?: readonly { readonly file: string; readonly text: string }[];
}

/** Opens as much of a trace as is sound, and warns if that is not all of it. */
export function openTrace(file: string): OpenedTrace {
  const bytes = readBytes(file, MOST_BYTES);
  try {
    const trace = readTrace(bytes);
    if (trace.problem) printError(printable(`warning: ${shortPath(file)}: ${trace.problem.message}`));
    return { trace, bytes };
  } catch (error) {
    throw isInputError(error) ? new InputError(error.message, { file }) : error;
  }
}
