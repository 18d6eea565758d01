import { Handle } from '@rtos/scheduler';

const LONGEST_TEXT = 40;

/** A queue holds copies, as in C. Handles and functions are pointers, so what they point to is shared. */
export function copyOf<Item>(item: Item, copies?: Map<unknown, unknown>): Item {
  if (typeof item !== 'object' || item === null || item instanceof Handle) return item;
  if (ArrayBuffer.isView(item) || item instanceof ArrayBuffer || item instanceof Date)
    return structuredClone(item);
  const seen = copies ?? new Map<unknown, unknown>();
  if (seen.has(item)) return seen.get(item) as Item;
  const copy = emptyLike(item);
  seen.set(item, copy);
  if (item instanceof Map)
    for (const [key, value] of item) (copy as typeof item).set(key, copyOf(value, seen));
  if (item instanceof Set) for (const value of item) (copy as typeof item).add(copyOf(value, seen));
  for (const [key, value] of Object.entries(item)) {
    Object.defineProperty(copy, key, {
      value: copyOf(value, seen),
      writable: true,
      enumerable: true,
      configurable: true,
    });
  }
  return copy as Item;
}

function emptyLike(item: object): object {
  if (Array.isArray(item)) return new Array(item.length);
  if (item instanceof Map) return new Map();
  return item instanceof Set ? new Set() : Object.create(Object.getPrototypeOf(item));
}

/** An item as short text, for observers. It runs none of the design's code, so looking changes nothing. */
export function textOf(item: unknown): string {
  if (typeof item === 'number') return `${item}`;
  const text = sketch(item, 2);
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT - 1)}…` : text;
}

function sketch(item: unknown, depth: number): string {
  if (typeof item === 'function') return `${item.name}()`;
  if (typeof item !== 'object' || item === null) return String(item);
  if (item instanceof Handle) return item.name;
  if (depth === 0) return '…';
  const entries = Object.entries(item).slice(0, LONGEST_TEXT / 2);
  if (Array.isArray(item) || ArrayBuffer.isView(item))
    return `[${entries.map(([, value]) => sketch(value, depth - 1)).join(', ')}]`;
  return `{${entries.map(([key, value]) => `${key}: ${sketch(value, depth - 1)}`).join(', ')}}`;
}
