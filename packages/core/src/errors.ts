import type { Explanation, FaultCode, SourceLocation } from './findings';

/** A mistake in the design under test. It stops the run and becomes a finding. */
export class Fault extends Error {
  override readonly name = 'Fault';

  constructor(
    readonly code: FaultCode,
    readonly explanation: Explanation,
  ) {
    super(`${explanation.message} ${explanation.fix}`);
  }
}

/** Input that cannot be run at all: a file, a setting or an option. Its message needs no stack trace. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    message: string,
    readonly source?: { readonly file: string; readonly line?: SourceLocation['line'] },
  ) {
    super(message);
  }
}

/** A bug in the model itself, for which no design is to blame. `cause` is what was thrown. */
export class InternalError extends Error {
  override readonly name = 'InternalError';
}

// A plug-in may bring its own copy of this package, so errors are told apart by name and not by class.

export function isFault(error: unknown): error is Fault {
  return error instanceof Error && error.name === 'Fault';
}

export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === 'InputError';
}

export function isInternalError(error: unknown): error is InternalError {
  return error instanceof Error && error.name === 'InternalError';
}
