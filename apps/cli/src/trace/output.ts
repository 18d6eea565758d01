import { statSync } from 'node:fs';
import { InputError } from '@rtos/core';
import { AtomicFile } from '../files';

/** Starts a file, unless it is one of the command's own inputs, under whatever name. */
export function outputBeside(inputs: readonly (string | undefined)[], file: string): AtomicFile {
  if (file === '') throw new InputError('The name of the file to write is empty.');
  const identity = identityOf(file);
  if (
    identity !== undefined &&
    inputs.some((input) => input !== undefined && identityOf(input) === identity)
  ) {
    throw new InputError('This command reads that file, and would write over it. Give another name.', {
      file,
    });
  }
  return new AtomicFile(file);
}

function identityOf(file: string): string | undefined {
  try {
    const status = statSync(file, { bigint: true });
    return status.isFile() ? `${status.dev}:${status.ino}` : undefined;
  } catch {
    return undefined;
  }
}
