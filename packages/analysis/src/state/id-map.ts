import { type Id, NO_ID } from '@rtos/core';

const SLOTS = 64;

interface Slot<Thing> {
  id: Id;
  thing: Thing | undefined;
}

/**
 * Things by their id, in the order that they were added. Several watchers look an id up for each event, so a small
 * table by the low bits of the id answers most look-ups without hashing.
 */
export class IdMap<Thing extends { readonly id: Id }> {
  private readonly things = new Map<Id, Thing>();
  private readonly slots = Array.from({ length: SLOTS }, (): Slot<Thing> => ({
    id: NO_ID,
    thing: undefined,
  }));

  get(id: Id): Thing | undefined {
    const slot = this.slotOf(id);
    return slot.id === id ? slot.thing : this.things.get(id);
  }

  add(thing: Thing): Thing {
    this.things.set(thing.id, thing);
    return Object.assign(this.slotOf(thing.id), { id: thing.id, thing }).thing;
  }

  delete(id: Id): void {
    this.things.delete(id);
    const slot = this.slotOf(id);
    if (slot.id === id) slot.thing = undefined;
  }

  values(): IterableIterator<Thing> {
    return this.things.values();
  }

  forEach(visit: (thing: Thing) => void): void {
    this.things.forEach(visit);
  }

  private slotOf(id: Id): Slot<Thing> {
    return this.slots[id & (SLOTS - 1)] as Slot<Thing>;
  }
}
