import { InputError, type SourceLocation } from '@rtos/core';

/** The keys that lead to a part of a scenario. */
export type Path = readonly PropertyKey[];

/** Such as `functions.main[2]`. */
export function pathText(path: Path): string {
  return path
    .map((key, index) => (typeof key === 'number' ? `[${key}]` : `${index > 0 ? '.' : ''}${String(key)}`))
    .join('');
}

/** Where a scenario came from, so that each of its parts can be blamed on a line. */
export class Origin {
  constructor(
    private readonly file?: string,
    private readonly lineOf?: (path: Path) => number,
  ) {}

  locate(path: Path): SourceLocation | undefined {
    return this.file === undefined || !this.lineOf ? undefined : { file: this.file, line: this.lineOf(path) };
  }

  /** With no file, the path stands in for the line. */
  refusal(path: Path, message: string): InputError {
    const source = this.locate(path);
    return new InputError(source || path.length === 0 ? message : `${pathText(path)}: ${message}`, source);
  }

  /** Blames a part for whatever `action` refuses. */
  blaming<Result>(path: Path, action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw error instanceof InputError && !error.source ? this.refusal(path, error.message) : error;
    }
  }
}
