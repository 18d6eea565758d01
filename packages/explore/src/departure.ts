import type { Cycles } from '@rtos/core';
import { counted } from '@rtos/text';

/** What can vary: an interrupt's arrival, a `work(min, max)`, or the tick's phase. */
export type DepartureKind = 'arrival' | 'work' | 'tick';

/** One way in which a run differs from the plain run. */
export interface Departure {
  readonly kind: DepartureKind;
  /** The interrupt that arrives, or whoever does the work. Empty for the tick. */
  readonly name: string;
  /** Which arrival with jitter, range of work or start of the scheduler, counted from 1 for each name. */
  readonly occurrence: number | 'all';
  /** How much later, longer or, for the tick, sooner. With `all`, each takes as much of it as its range allows. */
  readonly cycles: Cycles;
}

export type Source = Pick<Departure, 'kind' | 'name'>;

export const sourceKey = ({ kind, name }: Source): string => `${kind} ${name}`;

/** Names what a departure changes, such as `arrival 3 of interrupt "uart"`. */
export function subjectOf({ kind, name, occurrence }: Departure): string {
  if (kind === 'tick')
    return occurrence === 1 || occurrence === 'all'
      ? 'the first tick'
      : `the first tick of start ${occurrence}`;
  const [noun, owner] =
    kind === 'arrival' ? ['arrival', `of interrupt "${name}"`] : ['range of work', `in "${name}"`];
  return occurrence === 'all' ? `every ${noun} ${owner}` : `${noun} ${occurrence} ${owner}`;
}

/** A departure as a clause, such as `arrival 3 of interrupt "uart" comes 40 cycles late`. */
export function describeDeparture(departure: Departure): string {
  const { kind, occurrence, cycles } = departure;
  const limit = occurrence === 'all' && kind === 'work' ? ', or as near as its range allows' : '';
  const amount = counted(cycles, 'cycle');
  const change = {
    arrival: `comes ${amount} late`,
    work: `takes ${amount} more`,
    tick: `comes ${amount} early`,
  };
  return `${subjectOf(departure)} ${change[kind]}${limit}`;
}
