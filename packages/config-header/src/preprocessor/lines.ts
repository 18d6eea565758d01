import { at, type Warnings } from '../diagnostics';
import { checkLimit, HEADER_LIMITS } from '../limits';

/** A line as the preprocessor sees it: continuations joined, and each comment turned into a space. */
export interface Line {
  readonly text: string;
  /** Where it begins in the file, from 1. */
  readonly line: number;
}

const COMMENT_OR_QUOTE = /\/\*|\/\/|"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?/gs;

/** Gives the lines that are not blank. */
export function* logicalLines(source: string, file: string, warnings: Warnings): Iterable<Line> {
  const marks = new RegExp(COMMENT_OR_QUOTE);
  let text = '';
  let firstLine = 0;
  let commentLine: number | undefined;

  for (const { parts, line } of continuedLines(source.replaceAll('\0', ' '))) {
    const whole = parts.join('');
    checkLength(text.length + whole.length, file, line);
    if (text === '') firstLine = line;
    for (let position = 0; position < whole.length;) {
      if (commentLine !== undefined) {
        const end = whole.indexOf('*/', position);
        if (end < 0) break;
        [position, commentLine] = [end + 2, undefined];
      }
      marks.lastIndex = position;
      const { 0: mark, index } = marks.exec(whole) ?? { 0: '', index: whole.length };
      text += whole.slice(position, index);
      position = index + mark.length;
      if (mark === '//') {
        if (hidesDirective(parts, index))
          warnings.add('continued-comment', continuedComment(line), { file, line });
        break;
      }
      if (mark === '/*') commentLine = line;
      text += mark !== '/*' ? mark : text === '' ? '' : ' ';
    }
    if (commentLine !== undefined) continue;
    if (text.trim() !== '') yield { text, line: firstLine };
    text = '';
  }
  if (commentLine === undefined) return;
  yield { text, line: firstLine };
  warnings.add('syntax', 'A comment is never closed, so the rest of the file is lost.', {
    file,
    line: commentLine,
  });
}

/** Groups lines that end in a backslash with the next. GCC allows spaces after the backslash. */
function* continuedLines(source: string): Iterable<{ parts: string[]; line: number }> {
  let parts: string[] = [];
  let line = 0;
  for (const text of source.split('\n')) {
    line++;
    const trimmed = text.trimEnd();
    if (trimmed.endsWith('\\')) {
      parts.push(trimmed.slice(0, -1));
    } else if (trimmed !== '' || parts.length > 0) {
      yield { line: line - parts.length, parts: [...parts, trimmed] };
      parts = [];
    }
  }
  yield { line: line - parts.length + 1, parts };
}

function checkLength(length: number, file: string, line: number): void {
  if (length > HEADER_LIMITS.lineLength)
    at({ file, line }, () => checkLimit('lineLength', length, 'characters in a line'));
}

/** Whether a `//` comment that begins at `start` of the joined parts runs on over a directive. */
function hidesDirective(parts: readonly string[], start: number): boolean {
  let offset = 0;
  return parts.some((part) => {
    const hidden = offset > start && part.trimStart().startsWith('#');
    offset += part.length;
    return hidden;
  });
}

function continuedComment(line: number): string {
  return (
    `The // comment on line ${line} ends in a backslash, so GCC takes the directive below as part of it. ` +
    'In GBK, Big5 and Shift-JIS some characters end in that byte: add a full stop, or save the file as UTF-8.'
  );
}
