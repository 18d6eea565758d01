import { type Decoder, Malformed } from './decoder';
import type { Encoder } from './encoder';

/** How one kind of value is stored. It fits exactly one type, so a widened field stops compiling. */
export interface Codec<Value> {
  /** As the description of the format spells it. */
  readonly notation: string;
  readonly write: (to: Encoder, value: Value) => void;
  readonly read: (from: Decoder) => Value;
  /** There for a compound value. */
  readonly fields?: FieldList;
}

/** A codec for each field that has a fixed place. Any other is stored under its name: see `extras.ts`. */
export type Fields<Value> = { readonly [Name in keyof Value]?: Codec<Value[Name]> };

export const whole: Codec<number> = {
  notation: 'whole',
  write: (to, value) => to.whole(value),
  read: (from) => from.whole(),
};

export const id: Codec<number> = { ...whole, notation: 'id', read: (from) => from.below(2 ** 32) };

/** Any number at all. Small whole ones are still short. */
export const number: Codec<number> = {
  notation: 'number',
  write(to, value) {
    if (Number.isSafeInteger(value) && (value > 0 || Object.is(value, 0)) && value < 2 ** 52)
      return to.whole(value + 1);
    to.whole(0);
    to.float(value);
  },
  read(from) {
    const shifted = from.whole();
    return shifted > 0 ? shifted - 1 : from.float();
  },
};

export const flag: Codec<boolean> = {
  notation: 'flag',
  write: (to, value) => to.byte(value ? 1 : 0),
  read: (from) => from.below(2) === 1,
};

export const text: Codec<string> = {
  notation: 'text',
  write: (to, value) => to.text(value),
  read: (from) => from.text(),
};

/** Stored as its place among `choices`, so new ones go last. */
export function oneOf<const Choices extends readonly string[]>(...choices: Choices): Codec<Choices[number]> {
  return {
    notation: `(${choices.join(' / ')})`,
    write: (to, value) => to.whole(choices.indexOf(value)),
    read: (from) => choices[from.below(choices.length)] as Choices[number],
  };
}

/** Stored as text, for a set whose order may change. */
export function textAmong<Choice extends string>(choices: readonly Choice[]): Codec<Choice> {
  return {
    ...text,
    read(from) {
      const value = from.text() as Choice;
      if (!choices.includes(value)) throw new Malformed('a name is not one that this release knows');
      return value;
    },
  };
}

/** Writes whether an optional value follows. */
export function isPresent<Value>(to: Encoder, value: Value | undefined): value is Value {
  to.byte(value === undefined ? 0 : 1);
  return value !== undefined;
}

export function optional<Value>({ notation, write, read, fields }: Codec<Value>): Codec<Value | undefined> {
  return {
    fields,
    notation: `${notation}?`,
    write(to, value) {
      if (isPresent(to, value)) write(to, value);
    },
    read: (from) => (from.below(2) === 1 ? read(from) : undefined),
  };
}

export function listOf<Item>({ notation, write, read }: Codec<Item>): Codec<readonly Item[]> {
  return {
    notation: `[${notation}]`,
    write(to, items) {
      to.whole(items.length);
      for (const item of items) write(to, item);
    },
    read(from) {
      const items: Item[] = [];
      for (let left = from.whole(); left > 0; left--) items.push(read(from));
      return items;
    },
  };
}

/** The fields of an object, in the order given. */
export class FieldList {
  readonly notation: string;
  readonly byName: ReadonlyMap<string, Codec<unknown>>;
  private readonly names: string[];
  private readonly codecs: Codec<unknown>[];

  constructor(fields: object) {
    this.names = Object.keys(fields);
    this.codecs = Object.values(fields) as Codec<unknown>[];
    this.byName = new Map(Object.entries(fields));
    this.notation = this.codecs.map(({ notation }, index) => `${this.names[index]}: ${notation}`).join(', ');
  }

  write(to: Encoder, source: object): void {
    const { names, codecs } = this;
    for (let index = 0; index < names.length; index++) {
      (codecs[index] as Codec<unknown>).write(
        to,
        (source as Record<string, unknown>)[names[index] as string],
      );
    }
  }

  readInto(target: Record<string, unknown>, from: Decoder): object {
    const { names, codecs } = this;
    for (let index = 0; index < names.length; index++) {
      const value = (codecs[index] as Codec<unknown>).read(from);
      if (value !== undefined) target[names[index] as string] = value;
    }
    return target;
  }
}

export interface Struct<Value> extends Codec<Value> {
  readonly fields: FieldList;
}

export function struct<Value extends object>(notation: string, codecs: Fields<Value>): Struct<Value> {
  const fields = new FieldList(codecs);
  return {
    notation,
    fields,
    write: (to, value) => fields.write(to, value),
    read: (from) => fields.readInto({}, from) as Value,
  };
}
