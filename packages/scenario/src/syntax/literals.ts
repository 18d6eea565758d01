import type { Cursor } from './cursor';
import type { Expression } from './tree';
import { INT, integer } from './types';

const INTEGER = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?l{0,2}|l{1,2}u)$/i;
const TIME_UNIT = /^(s|ms|us|µs|μs|ticks?|cycles?)$/;
const ESCAPE = /\\(?:x([\da-fA-F]{1,2})|([0-7]{1,3})|(.))/gu;
const ESCAPES: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  t: '\t',
  n: '\n',
  v: '\v',
  f: '\f',
  r: '\r',
};

/** A whole number, with the first type that C allows and that holds it, or a time. */
export function parseNumber(cursor: Cursor): Expression {
  const { text } = cursor.peek();
  const [, amount = '', suffix = ''] = /^(\d+\.?\d*|\.\d+)(\D*)$/.exec(text) ?? [];
  // `20 us` is no C either, so it can mean only one thing.
  const unit = suffix || (cursor.peek(1).gap === 'space' ? cursor.peek(1).text : '');
  if (amount !== '' && TIME_UNIT.test(unit)) {
    cursor.position += suffix ? 1 : 2;
    return { kind: 'time', text: amount + unit };
  }
  const [, digits, letters = ''] = INTEGER.exec(text.toLowerCase()) ?? [];
  if (digits === undefined) {
    if (/^[\d.]*(\.\d*|\de\d*)f?$/i.test(text)) throw cursor.lacking('floating point numbers');
    throw cursor.refusal(`${text} is not a number, or a time such as 20us, 5ms or 2ticks.`);
  }
  const value = digits.length > 70 ? 2n ** 64n : BigInt(digits.replace(/^0(?=\d)/, '0o'));
  const signs = letters.includes('u') ? [false] : digits.startsWith('0') ? [true, false] : [true];
  const type = [
    ...(letters.includes('ll') ? [64] : [32, 64]).flatMap((bits) =>
      signs.map((signed) => integer(bits, signed)),
    ),
    integer(64, false),
  ].find(({ bits, signed }) => value < 2n ** BigInt(signed ? bits - 1 : bits));
  if (type === undefined) throw cursor.refusal('The number does not fit in 64 bits.');
  cursor.take();
  return { kind: 'number', value, type };
}

/** Strings that follow one another are one. */
export function parseString(cursor: Cursor): Expression {
  let text = '';
  while (cursor.peek().kind === 'string') text += unescaped(cursor.take().text);
  return { kind: 'string', text };
}

export function parseCharacter(cursor: Cursor): Expression {
  const text = unescaped(cursor.peek().text);
  if (text.length !== 1 || text > '\xff')
    throw cursor.refusal('Single quotes hold one character. Text goes in "double quotes".');
  cursor.take();
  return { kind: 'number', value: BigInt(text.charCodeAt(0)), type: INT };
}

function unescaped(quoted: string): string {
  return quoted.slice(1, -1).replaceAll(ESCAPE, (_, hex?: string, octal?: string, letter: string = '') => {
    const digits = hex ?? octal;
    return digits ? String.fromCharCode(parseInt(digits, hex ? 16 : 8)) : (ESCAPES[letter] ?? letter);
  });
}
