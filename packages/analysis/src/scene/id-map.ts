import type { Id } from '@rtos/core';

const SLOTS = 64;

/**
 * Things by their id, in the order that they were added. Several watchers look an id up for each event, so a small
 * table by the low bits of the id answers most look-ups without hashing.
 */
export class IdMap<Thing extends { readonly id: Id }> {
  private readonly things = new Map<Id, Thing>();
  private readonly slots = new Array<Thing | undefined>(SLOTS).fill(undefined);

  get(id: Id): Thing | undefined {
    const guess = this.slots[id & (SLOTS - 1)];
    return guess !== undefined && guess.id === id ? guess : this.things.get(id);
  }

  add(thing: Thing): Thing {
    this.things.set(thing.id, thing);
    return (this.slots[thing.id & (SLOTS - 1)] = thing);
  }

  delete(id: Id): void {
    this.things.delete(id);
    this.slots[id & (SLOTS - 1)] = undefined;
  }

  values(): IterableIterator<Thing> {
    return this.things.values();
  }

  forEach(visit: (thing: Thing) => void): void {
    this.things.forEach(visit);
  }
}
