// Users keep tokens for ever, so nothing here may change, the check included. A new form needs a new version,
// and a token takes the lowest version that has its kinds, so that older releases read it where they can.
import { InputError } from '@rtos/core';
import { type Departure, type DepartureKind, sourceKey } from './departure';

const VERSION = 2;
const LETTERS: Readonly<Record<DepartureKind, string>> = {
  arrival: 'i',
  work: 'w',
  tick: 't',
  raise: 'r',
  value: 'o',
  wrap: 'x',
};
const FIRST_KINDS: readonly DepartureKind[] = ['arrival', 'work', 'tick'];
const KINDS = Object.keys(LETTERS) as DepartureKind[];
const DEPARTURE = /^([a-z])\.((?:\w|\+[\da-f]{4})*)\.(all|[1-9]\d{0,15})\.([1-9]\d{0,15})$/;
const CHECK_LENGTH = 4;

/** Names a run by its departures from the first run. */
export function formatToken(departures: readonly Departure[]): string {
  const parts = departures.map(({ kind, name, occurrence, cycles }) =>
    [LETTERS[kind], escapeName(name), occurrence, cycles].join('.'),
  );
  const body = [`v${versionOf(departures)}`, ...parts].join('-');
  return `${body}-${checkOf(body)}`;
}

/** Throws an `InputError` for a token that is damaged, or of a later version. */
export function parseToken(token: string): Departure[] {
  const [head = '', ...parts] = token.trim().split('-');
  if (!/^v[1-9]\d*$/.test(head))
    throw new InputError(
      `That is no replay token. One begins with "v1-" or "v2-", and "rtos explore" prints it.`,
    );
  if (Number(head.slice(1)) > VERSION)
    throw new InputError(
      `The replay token is of version ${head.slice(1)}, and this release reads up to version ${VERSION}. Use a newer release.`,
    );
  const check = parts.pop();
  if (check !== checkOf([head, ...parts].join('-'))) throw damaged();
  const departures = parts.map(parseDeparture);
  const subjects = new Set(departures.map((each) => `${each.occurrence} ${sourceKey(each)}`));
  if (subjects.size < departures.length || head !== `v${versionOf(departures)}`) throw damaged();
  return departures;
}

function versionOf(departures: readonly Departure[]): number {
  return departures.every(({ kind }) => FIRST_KINDS.includes(kind)) ? 1 : 2;
}

function parseDeparture(text: string): Departure {
  const [, letter, name = '', occurrence, cycles] = DEPARTURE.exec(text) ?? [];
  const kind = KINDS.find((each) => LETTERS[each] === letter);
  if (kind === undefined) throw damaged();
  return {
    kind,
    name: name.replace(/\+(.{4})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
    occurrence: occurrence === 'all' ? 'all' : Number(occurrence),
    cycles: Number(cycles),
  };
}

function escapeName(name: string): string {
  return name.replace(/\W/g, (unit) => `+${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** 32-bit FNV-1a, as its last digits in base 36. */
function checkOf(body: string): string {
  let hash = 0x811c9dc5;
  for (const character of body) hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
  return (hash >>> 0).toString(36).padStart(CHECK_LENGTH, '0').slice(-CHECK_LENGTH);
}

function damaged(): InputError {
  return new InputError(
    'The replay token is damaged: it was cut short or changed. Copy the whole of it again.',
  );
}
