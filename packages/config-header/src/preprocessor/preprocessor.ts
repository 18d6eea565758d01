import { decodeText } from '@rtos/text';
import { standardHeader } from '../builtins/standard-headers';
import { at, CError, excerpt, type HeaderPlace, recovering, type Warnings } from '../diagnostics';
import { checkLimit } from '../limits';
import { isSettingName } from '../setting-names';
import { spell, tokenize } from '../tokens';
import { isIncludeTest, testCondition } from './condition';
import { Conditionals } from './conditionals';
import { Expander } from './expander';
import { type IncludedFile, type IncludeReader, parseFileName, startsWithFileName } from './includes';
import { logicalLines } from './lines';
import { leadingName, parseMacro } from './macro';
import { MacroTable } from './macro-table';

/** The file that is being read. */
interface Source {
  readonly file: string;
  readonly builtIn: boolean;
  readonly depth: number;
  readonly conditionals: Conditionals;
}

const DIRECTIVE = /^\s*#\s*(\w*)/;
/** Directives that change no value. A number is a line marker, as in the output of `gcc -E`. */
const IGNORED = /^(?:\d*|line|ident|sccs|assert|unassert)$/;

/** Obeys the directives of a header and of what it includes, and hands on the other lines. */
export class Preprocessor {
  readonly macros: MacroTable;
  readonly expander: Expander;
  private readonly readOnce = new Set<string>();
  private bytesRead = 0;
  private includeCount = 0;

  constructor(
    private readonly warnings: Warnings,
    private readonly readInclude: IncludeReader | undefined,
    private readonly onText: (text: string) => void,
  ) {
    this.macros = new MacroTable(warnings);
    this.expander = new Expander(this.macros.byName);
  }

  readFile({ path, bytes }: IncludedFile, depth = 0): void {
    const text = at({ file: path }, () => {
      checkLimit('fileBytes', bytes.length, 'for a header');
      return decodeText(bytes);
    });
    this.read(text, { file: path, builtIn: false, depth, conditionals: new Conditionals() });
  }

  /** Reads definitions that the compiler or the kernel makes. */
  readBuiltIn(text: string): void {
    this.read(text, { file: '<built-in>', builtIn: true, depth: 0, conditionals: new Conditionals() });
  }

  private read(content: string, source: Source): void {
    const { file, conditionals } = source;
    for (const { text, line } of logicalLines(content, file, this.warnings)) {
      const [start, directive] = DIRECTIVE.exec(text) ?? [''];
      const place = { file, line };
      at(source.builtIn ? undefined : place, () => {
        if (directive !== undefined) {
          const operand = text.slice(start.length).trim();
          recovering(
            () => this.directive(directive, operand, place, source),
            (reason) =>
              this.warnings.add('syntax', `"${excerpt(text.trim())}" cannot be read: ${reason}.`, place),
          );
        } else if (!conditionals.skipping) this.onText(text);
      });
    }
    const { unclosed } = conditionals;
    if (unclosed) this.warnings.add('syntax', `An #if has no #endif. Is ${file} cut short?`, unclosed);
  }

  private directive(directive: string, operand: string, place: HeaderPlace, source: Source): void {
    const { conditionals } = source;
    const holds = (): boolean => this.holds(directive, operand, place, source);
    if (/^if(?:n?def)?$/.test(directive)) return conditionals.open(place, holds);
    if (/^elif(?:n?def)?$/.test(directive)) return conditionals.branch(holds);
    if (directive === 'else') return conditionals.branch();
    if (directive === 'endif') return conditionals.close();
    if (directive === 'define' && isSettingName(operand)) this.reportAssumptions(conditionals);
    if (conditionals.skipping) return;

    switch (directive) {
      case 'define':
        return this.macros.define(parseMacro(operand, source.builtIn ? undefined : place));
      case 'undef':
        return this.macros.restore(leadingName(operand), undefined);
      case 'include':
      case 'include_next':
        return this.include(operand, directive === 'include_next', place, source);
      case 'error':
      case 'warning':
        return this.warnings.add(`${directive}-directive`, `#${directive} ${excerpt(operand)}`, place);
      case 'pragma':
        if (operand === 'once') this.readOnce.add(source.file);
        return this.macros.pragma(operand);
      default:
        if (!IGNORED.test(directive)) throw new CError('GCC has no such directive');
    }
  }

  private holds(directive: string, operand: string, place: HeaderPlace, source: Source): boolean {
    const isDefined = (name: string): boolean => this.macros.byName.has(name) || isIncludeTest(name);
    if (directive.endsWith('def')) return isDefined(leadingName(operand)) !== directive.endsWith('ndef');
    const { holds, zeros } = testCondition(operand, {
      expander: this.expander,
      isDefined,
      hasInclude: (text, next) => this.find(this.fileNameIn(text), next, source).found !== undefined,
    });
    if (!source.builtIn) for (const name of zeros) source.conditionals.assume({ name, place });
    return holds;
  }

  /** An undefined name in an `#if` is worth a word only where a setting hangs on it. */
  private reportAssumptions(conditionals: Conditionals): void {
    for (const { name, place } of conditionals.takeAssumptions()) {
      if (isSettingName(name)) continue;
      const message = `${excerpt(name)} is not defined, so #if takes it as 0, and settings depend on that.`;
      this.warnings.add('assumed-zero', `${message} -D ${excerpt(name)}=VALUE supplies it.`, place);
    }
  }

  private include(operand: string, next: boolean, place: HeaderPlace, source: Source): void {
    const fileName = this.fileNameIn(operand);
    if (/^\w+$/.test(fileName)) {
      const message = `The include is passed over, because ${excerpt(fileName)} is not defined as a file name.`;
      return this.warnings.add('missing-include', message, place);
    }
    const { name, found } = this.find(fileName, next, source);
    if (found === undefined) {
      const message = `${excerpt(name)} was not found, and is passed over. -I FOLDER says where to look.`;
      this.warnings.add('missing-include', message, place);
    } else if (typeof found === 'string') {
      this.readBuiltIn(found);
    } else if (!this.readOnce.has(found.path)) {
      checkLimit('nesting', source.depth + 1, 'nested includes');
      this.readFile(found, source.depth + 1);
    }
  }

  private fileNameIn(operand: string): string {
    return startsWithFileName(operand) ? operand : spell(this.expander.expand(tokenize(operand)));
  }

  /** Finds one of the user's files, or else the text of one of the compiler's. */
  private find(
    fileName: string,
    next: boolean,
    source: Source,
  ): { name: string; found: IncludedFile | string | undefined } {
    checkLimit('includes', ++this.includeCount, 'includes');
    const { name, angled } = parseFileName(fileName);
    const file = this.readInclude?.({ name, angled, next, from: source.file });
    checkLimit('totalBytes', (this.bytesRead += file?.bytes.length ?? 0), 'for all includes');
    return { name, found: file ?? standardHeader(name) };
  }
}
