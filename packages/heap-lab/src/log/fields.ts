// The three things that a line can give, in the ways that people write them.

import { damaged, type Entry, type Id, type Statement } from './entry';
import { type Ask, HEXADECIMAL } from './questions';

export type Verb = 'allocate' | 'free' | 'resize';

const VERBS: readonly (readonly [Verb, RegExp])[] = [
  ['allocate', /^(?:[+amc]|new|(?:pvport|trace)?(?:[mcz]|mem)?alloc(?:ated?|ation)?)$/],
  ['free', /^(?:[-fd]|del(?:eted?)?|released?|(?:vport|trace|mem)?freed?|dealloc(?:ated?|ation)?)$/],
  ['resize', /^(?:r|resize|(?:pvport)?realloc(?:ated?|ation)?)$/],
];

const HEX = /^0x0*([\da-f]+)$/i;
const BARE_HEX = /^[\da-f]{1,8}$/i;
const NULL = /^(?:0x0+|0{8,}|null(?:ptr)?|nil|\((?:nil|null)\))$/i;
const SIZE = /^(\d+|\d{1,3}(?:[,.'’_\s]\d{3})+)(?:[.,]0{1,2})?\s?(?:(k|m)(?:i?b)?|b|bytes?)?$/i;
const EXPONENT = /^\d(?:\.\d+)?e\+?\d+$/i;
/** 64.000 is 64 in one country and 64,000 in the next. */
const AMBIGUOUS = /^\d+\.000$/;
const UNIT_BYTES: Readonly<Record<string, number>> = { k: 1 << 10, m: 1 << 20 };
const LONGEST_FIELD = 40;

export function verbOf(text: string): Verb | undefined {
  const word = text.toLowerCase().replace(/[\s_()]/g, '');
  return VERBS.find(([, spellings]) => spellings.test(word))?.[0];
}

/** One spelling for each address, so that `0x0020AB` frees `0x20ab`. */
export function idOf(text: string): Id {
  if (NULL.test(text)) return null;
  const digits = text.length <= LONGEST_FIELD ? HEX.exec(text)?.[1] : undefined;
  return digits === undefined ? text : `0x${digits.toLowerCase()}`;
}

/** A number of bytes, such as `64`, `0x40`, `1,024` or `4 KiB`. A K is 1024. */
export function parseBytes(text: string): number | undefined {
  if (text.length > LONGEST_FIELD || AMBIGUOUS.test(text)) return undefined;
  const [, digits, unit = ''] = SIZE.exec(text) ?? [];
  const bytes =
    digits === undefined
      ? Number(HEX.test(text) || EXPONENT.test(text) ? text : NaN)
      : Number(digits.replace(/\D/g, '')) * (UNIT_BYTES[unit.toLowerCase()] ?? 1);
  return Number.isInteger(bytes) ? bytes : undefined;
}

/** A size in a log, where digits with no prefix may be hexadecimal. */
export function sizeOf(text: string, ask: Ask): number | undefined {
  const isOpen = BARE_HEX.test(text) && !/^0*\d$/.test(text);
  return isOpen && ask('base') === HEXADECIMAL ? parseInt(text, 16) : parseBytes(text);
}

/** Joins the fields of a row or of a pattern's match. */
export function statementOf(verb: Verb, id: Id, sizeText: string): Statement {
  if (verb === 'free') return { kind: 'free', id };
  if (sizeText === '') return damaged('it has no size');
  return (ask) => {
    const size = sizeOf(sizeText, ask);
    if (size === undefined) return damaged(`the size ${quoted(sizeText)} is not a plain number of bytes`);
    return verb === 'resize' ? { kind: verb, from: id, id, size } : { kind: verb, id, size };
  };
}

export function unknownVerb(text: string): Entry {
  return damaged(`${quoted(text)} is not an operation such as malloc or free`);
}

function quoted(text: string): string {
  return `"${text.length <= LONGEST_FIELD ? text : `${text.slice(0, LONGEST_FIELD)}…`}"`;
}
