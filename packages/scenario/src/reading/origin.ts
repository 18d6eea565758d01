import { InputError, type SourceLocation } from '@rtos/core';

/** The keys that lead to a part of a scenario. */
export type Path = readonly PropertyKey[];

/** Such as `functions.main[2]`. */
export function pathText(path: Path): string {
  return path
    .map((key, index) => (typeof key === 'number' ? `[${key}]` : `${index > 0 ? '.' : ''}${String(key)}`))
    .join('');
}

/** How a part of a scenario is written in its file. */
export interface Spelling {
  /** For an entry of a map, the line of its key. */
  readonly line: number;
  /** For a text whose lines are those of the file: where it starts. */
  readonly firstTextLine?: number;
  /** YAML has joined its lines into one. */
  readonly isFolded?: boolean;
  /** What YAML may have cut it short at. */
  readonly cutAt?: ',' | '#';
}

const CUTS = {
  ',': ' Inside [ ], YAML splits at commas: quote the statement.',
  '#': ' YAML takes " #" for the start of a comment: quote the statement, or write the function as a block, after "|".',
};

/** Where a scenario came from, so that each of its parts can be blamed on a line. */
export class Origin {
  constructor(
    private readonly file?: string,
    readonly spellingOf?: (path: Path) => Spelling,
    /** The first word that was read in a code page that is only a guess. */
    readonly guessedText?: { readonly text: string; readonly source: SourceLocation },
  ) {}

  /** `offset` counts the lines of the text at `path`, from 0. */
  locate(path: Path, offset: number = -1): SourceLocation | undefined {
    if (this.file === undefined || !this.spellingOf) return undefined;
    const { line, firstTextLine } = this.spellingOf(path);
    return {
      file: this.file,
      line: firstTextLine === undefined || offset < 0 ? line : firstTextLine + offset,
    };
  }

  /** For a statement that ends too soon: what YAML may have done to it, with a leading space. */
  hintFor(path: Path, message: string): string {
    const cutAt = this.spellingOf?.(path).cutAt;
    const fits = cutAt === '#' ? /unclosed quote/ : /It ends where|where the end|where ";"/;
    return cutAt && fits.test(message) ? CUTS[cutAt] : '';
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
