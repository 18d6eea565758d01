import { CError, excerpt } from '../diagnostics';
import { type CType, DOUBLE, FLOAT, INT, integer, rangeOf } from './types';
import { type Known, typed } from './value';

const INTEGER = /^(0x[\da-f]{1,99}|0b[01]{1,99}|0[0-7]{0,99}|[1-9]\d{0,99})(u?(?:ll?)?|ll?u)$/;
const DECIMAL_FLOAT = /^((?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+)([fl]?)$/;
const HEX_FLOAT = /^0x([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)([fl]?)$/;
const CHARACTER = /\\(?:x[\da-fA-F]{1,8}|[0-7]{1,3}|.)|./gs;
const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };

/** A number with the first type that holds it, from `int` upwards. */
export function numberLiteral(written: string, int: CType): Known {
  const text = written.toLowerCase();
  const [, digits, suffix = ''] = INTEGER.exec(text) ?? [];
  if (digits === undefined) {
    const value = floatingLiteral(text);
    if (!value) throw new CError(`${excerpt(written)} is not a number in C`);
    return value;
  }
  const amount = BigInt(digits.replace(/^0(?=\d)/, '0o'));
  const signs = suffix.includes('u') ? [false] : digits.startsWith('0') ? [true, false] : [true];
  const types = (suffix.includes('ll') ? [64] : [int.bits, 64]).flatMap((bits) =>
    signs.map((signed) => integer(bits, signed)),
  );
  const type = [...types, integer(64, false)].find((candidate) => amount <= rangeOf(candidate)[1]);
  if (!type) throw new CError(`${written} does not fit in 64 bits`);
  return { type, amount };
}

function floatingLiteral(text: string): Known | undefined {
  const [, decimal, decimalSuffix] = DECIMAL_FLOAT.exec(text) ?? [];
  const [, whole, fraction = '', exponent, hexSuffix] = HEX_FLOAT.exec(text) ?? [];
  const type = (decimalSuffix ?? hexSuffix) === 'f' ? FLOAT : DOUBLE;
  if (decimal !== undefined) return typed(Number(decimal), type);
  if (whole === undefined) return undefined;
  return typed(parseInt(whole + fraction, 16) * 2 ** (Number(exponent) - 4 * fraction.length), type);
}

/** Plain `char` is unsigned on Arm, and several characters fill an `int` from the top. */
export function characterLiteral(text: string, int: CType): Known {
  const codes = charactersOf(text);
  if (codes.length === 0) throw new CError("'' holds no character");
  const isWide = !text.startsWith("'");
  if (isWide || codes.length === 1) {
    // An `#if` keeps the character's unsigned type, where C promotes it.
    const signed = int.bits === INT.bits && !/^[LU]/.test(text);
    return typed(BigInt((codes.at(-1) ?? 0) & (isWide ? -1 : 0xff)), integer(int.bits, signed));
  }
  return typed(BigInt(codes.reduce((sum, code) => (sum << 8) | (code & 0xff), 0)), int);
}

/** The codes between the quotes of a character or string literal. */
export function charactersOf(literal: string): number[] {
  const inner = literal.slice(literal.search(/["']/) + 1, -1);
  return Array.from(inner.matchAll(CHARACTER), ([character]) => {
    if (character.length === 1) return character.charCodeAt(0);
    if (/^\\x./.test(character)) return parseInt(character.slice(2), 16);
    if (/^\\[0-7]/.test(character)) return parseInt(character.slice(1), 8);
    return ESCAPES[character.charAt(1)] ?? character.charCodeAt(1);
  });
}
