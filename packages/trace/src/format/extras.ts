// Fields with no fixed place are stored under their names, with values that say what they are. So an event can gain a
// field, at any depth, with no change to the format.
import { InputError } from '@rtos/core';
import { type FieldList, number } from './codecs';
import { type Decoder, Malformed } from './decoder';
import type { Encoder } from './encoder';
import { VALUE_DEPTH } from './limits';

type Plain = Record<string, unknown>;

const CONSTANTS: readonly unknown[] = [null, false, true];
const [NUMBER, TEXT, LIST, OBJECT] = [3, 4, 5, 6];

/** What `fields` would leave out of `source`, if anything. */
export function extrasOf(source: object, fields: FieldList, isEvent: boolean): Plain | undefined {
  let extras: Plain | undefined;
  for (const name in source) {
    if (isEvent && (name === 'type' || name === 'at')) continue;
    const value = (source as Plain)[name];
    const codec = fields.byName.get(name);
    const extra = !codec ? value : codec.fields && value ? extrasOf(value, codec.fields, false) : undefined;
    if (extra !== undefined) (extras ??= {})[name] = extra;
  }
  return extras;
}

/** The reverse of `extrasOf`. An extra never replaces a field that was read and checked. */
export function addExtras(target: object, extras: object, fields: FieldList): void {
  for (const [name, extra] of Object.entries(extras) as [string, unknown][]) {
    const codec = fields.byName.get(name);
    const inner = (target as Plain)[name];
    if (!codec && !(name in target)) (target as Plain)[name] = extra;
    else if (codec?.fields && inner && extra) addExtras(inner, extra, codec.fields);
    else throw new Malformed(`the field "${name}" is given twice`);
  }
}

export function writeExtras(to: Encoder, extras: object, depth: number = 0): void {
  const entries = Object.entries(extras).filter(([, value]) => value !== undefined) as [string, unknown][];
  to.whole(entries.length);
  for (const [name, value] of entries) {
    to.text(name);
    if (name === 'file' && typeof value === 'string') {
      to.byte(TEXT);
      to.file(value);
    } else writeValue(to, value, depth + 1);
  }
}

export function readExtras(from: Decoder, depth: number = 0): Plain {
  const entries: [string, unknown][] = [];
  for (let left = from.whole(); left > 0; left--) entries.push([from.text(), readValue(from, depth + 1)]);
  return Object.fromEntries(entries);
}

function writeValue(to: Encoder, value: unknown, depth: number): void {
  if (depth > VALUE_DEPTH) throw new InputError(`A trace holds values up to ${VALUE_DEPTH} deep.`);
  if (typeof value === 'number') {
    to.byte(NUMBER);
    number.write(to, value);
  } else if (Array.isArray(value)) {
    to.byte(LIST);
    to.whole(value.length);
    for (const item of value) writeValue(to, item, depth + 1);
  } else if (CONSTANTS.includes(value ?? null)) {
    to.byte(CONSTANTS.indexOf(value ?? null));
  } else if (typeof value === 'object') {
    to.byte(OBJECT);
    writeExtras(to, value as object, depth);
  } else {
    to.byte(TEXT);
    to.text(String(value));
  }
}

function readValue(from: Decoder, depth: number): unknown {
  if (depth > VALUE_DEPTH) throw new Malformed('a value lies too deep');
  const tag = from.below(OBJECT + 1);
  if (tag === NUMBER) return number.read(from);
  if (tag === TEXT) return from.text();
  if (tag === OBJECT) return readExtras(from, depth);
  if (tag !== LIST) return CONSTANTS[tag];
  const items: unknown[] = [];
  for (let left = from.whole(); left > 0; left--) items.push(readValue(from, depth + 1));
  return items;
}
