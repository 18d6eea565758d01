// The compound values that events carry.
import {
  type Actor,
  type Allocation,
  type Cause,
  type ContextWord,
  type Costs,
  FAULT_CODES,
  type Finding,
  isInputError,
  type Layout,
  NO_COSTS,
  type Region,
  resolveCosts,
  resolveSettings,
  SETTINGS,
  type Settings,
  type SourceLocation,
  type StackSnapshot,
  WARNING_CODES,
} from '@rtos/core';
import {
  type Codec,
  flag,
  id,
  listOf,
  number,
  oneOf,
  optional,
  struct,
  text,
  textAmong,
  whole,
} from './codecs';
import { Malformed } from './decoder';

const file: Codec<string> = { ...text, write: (to, value) => to.file(value) };

export const source = struct<SourceLocation>('Source', { file, line: whole });
export const region = struct<Region>('Region', { address: whole, size: whole });
export const word = struct<ContextWord>('Word', { register: text, value: number, size: whole });
export const actor = struct<Actor>('Actor', { kind: oneOf('main', 'task', 'interrupt'), name: text });
export const cause = struct<Cause>('Cause', {
  at: whole,
  who: actor,
  action: text,
  source: optional(source),
});
export const entry = struct<{ name: string; value: number }>('Entry', { name: text, value: number });

export const layout = struct<Layout>('Layout', {
  pointerSize: whole,
  alignment: whole,
  baseTypeSize: whole,
  stackWordSize: whole,
  stackGrowth: oneOf('down', 'up'),
  criticalNestingInTask: flag,
  heapAddress: whole,
  staticAddress: whole,
});

export const stack = struct<StackSnapshot>('Stack', {
  address: whole,
  size: whole,
  usedBytes: whole,
  headroomBytes: number,
  contextAddress: number,
  context: listOf(word),
});

export const allocation = struct<Allocation>('Allocation', {
  address: whole,
  size: whole,
  pointer: whole,
  requestedBytes: number,
  by: id,
  purpose: text,
});

/** An argument of a call. */
export const argument: Codec<number | string> = {
  notation: 'Argument',
  write(to, value) {
    to.byte(typeof value === 'string' ? 1 : 0);
    if (typeof value === 'string') to.text(value);
    else number.write(to, value);
  },
  read: (from) => (flag.read(from) ? from.text() : number.read(from)),
};

const entries = listOf(entry);

/** Numbers under their names, so that a later release can have more of them. */
function named<Value extends object>(revive: (pairs: [string, number][]) => Value): Codec<Value> {
  return {
    notation: entries.notation,
    write(to, values) {
      entries.write(
        to,
        Object.entries(values).map(([name, value]) => ({ name, value: Number(value) })),
      );
    },
    read(from) {
      const pairs = entries.read(from).map(({ name, value }): [string, number] => [name, value]);
      try {
        return revive(pairs);
      } catch (error) {
        throw isInputError(error) ? new Malformed(`its settings are impossible (${error.message})`) : error;
      }
    },
  };
}

export const settings = named<Settings>((pairs) => {
  const known = pairs.filter(([name]) => Object.hasOwn(SETTINGS, name));
  const isFlag = (name: string): boolean =>
    typeof SETTINGS[name as keyof Settings].modelDefault === 'boolean';
  return resolveSettings(
    Object.fromEntries(known.map(([name, value]) => [name, isFlag(name) ? value !== 0 : value])),
  );
});

export const costs = named<Costs>((pairs) =>
  resolveCosts(Object.fromEntries(pairs.filter(([name]) => Object.hasOwn(NO_COSTS, name)))),
);

export const finding = struct<Finding>('Finding', {
  code: textAmong([...FAULT_CODES, ...WARNING_CODES]),
  severity: oneOf('fault', 'warning'),
  at: whole,
  who: actor,
  count: whole,
  message: text,
  fix: text,
  objects: optional(listOf(text)),
  numbers: optional(named<Readonly<Record<string, number>>>(Object.fromEntries)),
  cause: optional(cause),
  source: optional(source),
});

const regions = listOf(region);

/** One allocation changes little of a long free list, so only what lies between an unchanged start and end is stored. */
export const freeList: Codec<readonly Region[]> = {
  notation: 'FreeList',
  write(to, list) {
    const last = to.regions;
    const shorter = Math.min(list.length, last.length);
    let start = 0;
    let end = 0;
    while (start < shorter && isSame(list[start], last[start])) start++;
    while (start + end < shorter && isSame(list.at(-1 - end), last.at(-1 - end))) end++;
    to.whole(start);
    to.whole(end);
    regions.write(to, list.slice(start, list.length - end));
    to.regions = list;
    to.regionCount += list.length;
  },
  read(from) {
    const last = from.regions;
    const start = from.below(last.length + 1);
    const end = from.below(last.length - start + 1);
    from.regions = last.slice(0, start).concat(regions.read(from), last.slice(last.length - end));
    from.regionCount += from.regions.length;
    return from.regions;
  },
};

function isSame(a: Region | undefined, b: Region | undefined): boolean {
  return a?.address === b?.address && a?.size === b?.size;
}
