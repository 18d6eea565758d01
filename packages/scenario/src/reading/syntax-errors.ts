import type { YAMLError } from 'yaml';

const IGNORED_LINE = /^\s*(#|%|---|$)/;
const OPENING_LINE = /^\s*([[{]|(?!\/[/*])[^:]*:(\s|$))/;
const ODD_SPACE = /[\u00a0\u2000-\u200b\u202f\u3000]/;

/** The parser says where it gave up. What pasting and editors leave behind is often the cause, and lies earlier. */
export function explainSyntaxError(
  text: string,
  file: string,
  error: YAMLError,
  line: number,
): { message: string; line: number } {
  if (error.code === 'MULTIPLE_DOCS')
    return { message: 'A file holds one scenario, and a second document starts here.', line };
  const lines = text.split('\n', line + 1);

  const oddSpace = lines.findIndex((each) => !IGNORED_LINE.test(each) && ODD_SPACE.test(each));
  if (oddSpace >= 0) {
    return {
      message: 'This line has a no-break or other special space, as pasting can leave. Use a plain space.',
      line: oddSpace + 1,
    };
  }
  const first = lines.findIndex((each) => !IGNORED_LINE.test(each));
  if (first >= 0 && !OPENING_LINE.test(lines[first] ?? '')) {
    return {
      message:
        'The scenario starts after this line. Remove it, or put # in front of it to make it a comment.',
      line: first + 1,
    };
  }
  const format = /\.json$/i.test(file) ? 'JSON' : 'YAML';
  return { message: `This is not valid ${format}: ${error.message.replace(/\.$/, '')}.`, line };
}
