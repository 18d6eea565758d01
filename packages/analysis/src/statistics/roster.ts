import { type Id, NO_ID } from '@rtos/core';
import { IdMap } from '../state/id-map';

const MOST_VACANT = 64;
const OTHERS = '(other deleted)';

/** The running totals behind one row of statistics. */
export abstract class Tally {
  id: Id = NO_ID;
  instances: number = 0;

  constructor(readonly name: string) {}

  /** Adds the totals of another row to this one. */
  abstract absorb(other: this): void;
}

/**
 * A tally for each live task or object. That of a deleted one waits for the next of its name, and when too many wait,
 * the oldest are added together, so that a design may create and delete for ever.
 */
export class Roster<Each extends Tally> {
  private readonly live = new IdMap<Each>();
  private readonly vacant = new Map<string, Each>();
  private others: Each | undefined = undefined;

  constructor(private readonly create: (name: string) => Each) {}

  /** In order of id, and the added-up row last. */
  get all(): Each[] {
    const named = [...this.live.values(), ...this.vacant.values()].sort((a, b) => a.id - b.id);
    return this.others ? [...named, this.others] : named;
  }

  find(id: Id): Each | undefined {
    return this.live.get(id);
  }

  open(id: Id, name: string): Each {
    const tally = this.vacant.get(name) ?? this.create(name);
    this.vacant.delete(name);
    tally.id = id;
    tally.instances++;
    return this.live.add(tally);
  }

  close(id: Id): void {
    const tally = this.live.get(id);
    if (tally === undefined) return;
    this.live.delete(id);
    const namesake = this.vacant.get(tally.name);
    this.vacant.set(tally.name, namesake ? merged(tally, namesake) : tally);
    const [oldest] = this.vacant.values();
    if (oldest === undefined || this.vacant.size <= MOST_VACANT) return;
    this.vacant.delete(oldest.name);
    this.others = merged(this.others ?? this.create(OTHERS), oldest);
  }
}

function merged<Each extends Tally>(into: Each, other: Each): Each {
  into.instances += other.instances;
  into.absorb(other);
  return into;
}
