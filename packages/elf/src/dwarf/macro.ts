import { type Reader, stringAt } from '../reader';
import type { SourceLine } from './line-table';

export interface Macro {
  /** Undefined for a macro that takes none. */
  readonly parameters: readonly string[] | undefined;
  readonly body: string;
  /** Undefined for one from the compiler or its command line. */
  readonly source: SourceLine | undefined;
}

const [SPACE, OPEN_BRACKET] = [0x20, 0x28];
const LONGEST_NAME = 256;

export function takeName(text: Reader): string {
  const codes: number[] = [];
  for (let code; (code = text.u8()) > SPACE && code !== OPEN_BRACKET && codes.length < LONGEST_NAME;)
    codes.push(code);
  text.offset--;
  return String.fromCharCode(...codes);
}

/** A chip's header has tens of thousands of macros, so the text after a name is decoded only on request. */
export class StoredMacro implements Macro {
  constructor(
    private readonly afterName: Reader,
    private readonly file: string | undefined,
    private readonly line: number,
  ) {}

  get parameters(): string[] | undefined {
    const [, list] = PARAMETERS.exec(this.#text) ?? [];
    return list
      ?.split(',')
      .map((each) => each.trim())
      .filter(Boolean);
  }

  get body(): string {
    return this.#text.replace(PARAMETERS, '').trim();
  }

  get source(): SourceLine | undefined {
    return this.file && this.line ? { file: this.file, line: this.line } : undefined;
  }

  get #text(): string {
    const { bytes, offset } = this.afterName;
    return stringAt(bytes, offset);
  }
}

const PARAMETERS = /^\(([^)]*)\)/;
