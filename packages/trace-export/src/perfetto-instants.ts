/** One of a document's trace events. */
export interface Entry {
  readonly ph: string;
  readonly name: string;
  readonly tid?: number;
  readonly ts?: number;
  readonly dur?: number;
  readonly args?: object;
  readonly [more: string]: unknown;
}

/**
 * Perfetto nests slices of no length that share a time, and drops what lies too deep. So of those that follow each other
 * on a track, each name is kept once, with a count.
 */
export function* foldingInstants(entries: Iterable<Entry>): Generator<Entry, void> {
  let held: { readonly first: Entry; repeats: number }[] = [];
  for (const entry of entries) {
    const isInstant = entry.dur === 0;
    const first = held[0]?.first;
    if (first && !(isInstant && entry.tid === first.tid && entry.ts === first.ts)) {
      yield* held.map(counted);
      held = [];
    }
    const same = held.find((other) => other.first.name === entry.name);
    if (same) same.repeats++;
    else if (isInstant) held.push({ first: entry, repeats: 1 });
    else yield entry;
  }
  yield* held.map(counted);
}

function counted({ first, repeats }: { first: Entry; repeats: number }): Entry {
  return repeats === 1 ? first : { ...first, args: { ...first.args, repeats } };
}
