import { InputError, isInputError } from '@rtos/core';
import { isTrace, readTrace } from '@rtos/trace';
import { readBytes, startOf } from '../files';
import type { Outcome } from './outcome';

const MOST_BYTES = 2 ** 30;

export function isTraceFile(file: string): boolean {
  return isTrace(startOf(file, 16)) || /\.rtrace$/i.test(file);
}

/** Checks only that it can be opened. The page reads the rest, and says if it is cut off or damaged. */
export function readTraceFile(file: string): Outcome {
  try {
    const bytes = readBytes(file, MOST_BYTES);
    readTrace(bytes, { maxEvents: 1 });
    return { bytes };
  } catch (error) {
    if (isInputError(error)) return { failure: { message: error.message, source: { file } } };
    throw error;
  }
}

export function refuseDesignOptions(file: string, options: object): void {
  const [name] = Object.keys(options);
  if (name === undefined) return;
  const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  throw new InputError(
    `It is a trace of a run that is over, so --${flag} cannot change it. View the design instead.`,
    { file },
  );
}
