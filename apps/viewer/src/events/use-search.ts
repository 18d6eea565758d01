import { useEffect, useState } from 'react';
import type { Run } from '../session/store';
import { matcherOf } from '../ui/matcher';
import { bookkeepingIn } from './bookkeeping';
import { sentenceAt } from './sentences';

const SLICE_MS = 12;
const EVENTS_PER_LOOK_AT_CLOCK = 512;
const SLICES_PER_UPDATE = 8;

export interface Matches {
  /** The indexes of the events found so far. */
  readonly indexes: Uint32Array;
  readonly isComplete: boolean;
}

/** Finds the events whose rows match, a slice of time at a go so that the page stays alive. */
export function useSearch(run: Run, query: string, withBookkeeping: boolean): Matches {
  const [matches, setMatches] = useState<Matches & { run: Run }>();
  const wanted = query.trim();

  useEffect(() => {
    const { trace } = run;
    const [isMatch, isBookkeeping] = [matcherOf(wanted), bookkeepingIn(run)];
    const isShown = (index: number): boolean => {
      if (!withBookkeeping && isBookkeeping(index)) return false;
      if (wanted === '') return true;
      const { who, text } = sentenceAt(trace, index);
      return isMatch(`${who} ${text} ${trace.typeOf(index)}`);
    };
    const found = new Uint32Array(trace.length);
    let [index, count, slices] = [0, 0, 0];
    let timer = setTimeout(function slice(): void {
      for (const until = performance.now() + SLICE_MS; index < trace.length && performance.now() < until;) {
        for (const end = Math.min(index + EVENTS_PER_LOOK_AT_CLOCK, trace.length); index < end; index++)
          if (isShown(index)) found[count++] = index;
      }
      const isComplete = index === trace.length;
      if (isComplete || slices++ % SLICES_PER_UPDATE === 0)
        setMatches({ run, indexes: found.subarray(0, count), isComplete });
      if (!isComplete) timer = setTimeout(slice);
    });
    return () => clearTimeout(timer);
  }, [run, wanted, withBookkeeping]);

  return matches?.run === run ? matches : { indexes: new Uint32Array(), isComplete: false };
}
