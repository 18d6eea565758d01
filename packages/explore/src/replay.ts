import { type Cycles, InputError, type Variation } from '@rtos/core';
import { type Departure, type DepartureKind, sourceKey, subjectOf } from './departure';
import { parseToken } from './token';

/** The variation for one run of a token. */
export interface Replay extends Variation {
  /** Call it after the run. Throws an `InputError` if the run had no room for one of the token's departures. */
  assertFits(): void;
}

const NEVER_CAME: Readonly<Record<DepartureKind, string>> = {
  arrival: 'no such arrival with jitter',
  raise: 'no such raiseAfter with a range',
  value: 'no such value from an observable with jitter',
  wrap: 'no tick',
  work: 'no such work(min, max)',
  tick: 'no such start of the scheduler',
};

/**
 * Repeats the run that a token names. Make a new one for each run.
 *
 * @example
 * const variation = replayToken(token);
 * createSystem(design, { variation }).run();
 * variation.assertFits();
 */
export function replayToken(token: string): Replay {
  const departures = parseToken(token);
  const bySubject = new Map(departures.map((each) => [`${each.occurrence} ${sourceKey(each)}`, each]));
  const counts = new Map<string, number>();
  const room = new Map<Departure, Cycles>();

  const answer = (kind: DepartureKind, name: string, most: Cycles): Cycles => {
    const key = sourceKey({ kind, name });
    const occurrence = (counts.get(key) ?? 0) + 1;
    counts.set(key, occurrence);
    const departure = bySubject.get(`${occurrence} ${key}`) ?? bySubject.get(`all ${key}`);
    if (departure === undefined) return 0;
    room.set(departure, departure.occurrence === 'all' ? Infinity : most);
    return Math.min(departure.cycles, most);
  };
  return {
    isExploring: true,
    arrivalDelay: (interrupt, _, most) => answer('arrival', interrupt, most),
    raiseDelay: (interrupt, _, most) => answer('raise', interrupt, most),
    valueDelay: (interrupt, _, most) => answer('value', interrupt, most),
    wrapAfter: (most) => answer('wrap', '', most),
    extraWork: (who, _, most) => answer('work', who, most),
    tickLead: (most) => answer('tick', '', most),
    assertFits(): void {
      const misfit = departures.find((each) => each.cycles > (room.get(each) ?? 0));
      if (misfit === undefined) return;
      const most = room.get(misfit);
      const reason =
        most === undefined
          ? `, but the run had ${NEVER_CAME[misfit.kind]}`
          : ` by ${misfit.cycles} cycles, but the design allows ${most}`;
      throw new InputError(
        `The replay token does not fit this design: it changes ${subjectOf(misfit)}${reason}. Use the design and the options that it was found with, or explore again.`,
      );
    },
  };
}
