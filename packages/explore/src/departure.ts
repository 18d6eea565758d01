import type { Cycles } from '@rtos/core';
import { counted } from '@rtos/text';

/**
 * What can vary: an interrupt's arrival by its timetable, from a `raiseAfter` or with an observable's value; a
 * `work(min, max)`; the tick's phase; or when the tick count wraps.
 */
export type DepartureKind = 'arrival' | 'raise' | 'value' | 'work' | 'tick' | 'wrap';

export const isArrival = (kind: DepartureKind): boolean =>
  kind === 'arrival' || kind === 'raise' || kind === 'value';

/** One way in which a run differs from the first run. */
export interface Departure {
  readonly kind: DepartureKind;
  /** The interrupt that arrives, or whoever does the work. Empty for the tick and the wrap. */
  readonly name: string;
  /** Which arrival, range or start of the scheduler, counted from 1 for each kind and name. */
  readonly occurrence: number | 'all';
  /**
   * How much later, longer or, for the tick, sooner; for the wrap, how long after the scheduler's start. With `all`,
   * each takes as much of it as its range allows.
   */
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
  if (kind === 'wrap') return 'the tick count';
  const noun = { arrival: 'arrival', raise: 'raiseAfter', value: 'value', work: 'range of work' }[kind];
  const owner = kind === 'work' ? `in "${name}"` : `of interrupt "${name}"`;
  return occurrence === 'all' ? `every ${noun} ${owner}` : `${noun} ${occurrence} ${owner}`;
}

/** A departure as a clause, such as `arrival 3 of interrupt "uart" comes 40 cycles late`. */
export function describeDeparture(departure: Departure): string {
  const { kind, occurrence, cycles } = departure;
  const limit =
    occurrence === 'all' && (kind === 'work' || kind === 'raise') ? ', or as near as its range allows' : '';
  const amount = counted(cycles, 'cycle');
  const change = {
    arrival: `comes ${amount} late`,
    value: `comes ${amount} late`,
    raise: `takes ${amount} more`,
    wrap: `wraps at the first tick that is ${amount} or more after the start`,
    work: `takes ${amount} more`,
    tick: `comes ${amount} early`,
  };
  return `${subjectOf(departure)} ${change[kind]}${limit}`;
}
