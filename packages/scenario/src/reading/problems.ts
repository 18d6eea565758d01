import { InputError, isInputError } from '@rtos/core';
import { type Origin, type Path, pathText } from './origin';

const MOST_LISTED = 30;

interface Problem {
  readonly path: Path;
  readonly line: number | undefined;
  readonly message: string;
}

/** Gathers what is wrong with a scenario, so that all of it is reported at once. */
export class Problems {
  private readonly found = new Map<string, Problem>();

  constructor(readonly origin: Origin) {}

  get isEmpty(): boolean {
    return this.found.size === 0;
  }

  /** `offset` counts the lines of the text at `path`. */
  add(path: Path, message: string, offset?: number): void {
    const line = this.origin.locate(path, offset)?.line;
    const hint = this.origin.hintFor(path, message);
    this.found.set(`${line ?? pathText(path)} ${message}`, { path, line, message: message + hint });
  }

  /** Blames a part for whatever `action` refuses. */
  attempt<Result>(path: Path, action: () => Result): Result | undefined {
    try {
      return action();
    } catch (error) {
      if (!isInputError(error)) throw error;
      return void this.add(path, error.message);
    }
  }

  /** The error is blamed on the first line that has a problem, and its message goes on with the others. */
  throwIfAny(): void {
    const [first, ...rest] = [...this.found.values()].sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
    if (first === undefined) return;
    const others = rest
      .slice(0, MOST_LISTED)
      .map(
        ({ path, line, message }) =>
          `\n  ${line === undefined ? pathText(path) : `line ${line}`}: ${message}`,
      );
    const more = rest.length > MOST_LISTED ? `\n  and ${rest.length - MOST_LISTED} more` : '';
    const { message, source } = this.origin.refusal(first.path, first.message);
    throw new InputError(message + others.join('') + more, source && { ...source, line: first.line });
  }
}
