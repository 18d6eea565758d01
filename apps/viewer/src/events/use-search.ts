import { describeEvent } from '@rtos/timeline';
import type { Trace } from '@rtos/trace';
import { useEffect, useState } from 'react';

const SLICE_MS = 12;
const EVENTS_PER_LOOK_AT_CLOCK = 512;
const SLICES_PER_UPDATE = 8;

export interface Matches {
  /** The indexes of the events found so far. */
  readonly indexes: Uint32Array;
  readonly isComplete: boolean;
}

/** Finds the events whose rows hold every word, a slice of time at a go so that the page stays alive. */
export function useSearch(trace: Trace, query: string): Matches | undefined {
  const [matches, setMatches] = useState<Matches & { trace: Trace }>();
  const wanted = query.trim().toLowerCase();

  useEffect(() => {
    if (wanted === '') return;
    const words = wanted.split(/\s+/);
    const found = new Uint32Array(trace.length);
    let [index, count, slices] = [0, 0, 0];
    let timer = setTimeout(function slice(): void {
      for (const until = performance.now() + SLICE_MS; index < trace.length && performance.now() < until;) {
        for (const end = Math.min(index + EVENTS_PER_LOOK_AT_CLOCK, trace.length); index < end; index++) {
          const text = textOf(trace, index);
          if (words.every((word) => text.includes(word))) found[count++] = index;
        }
      }
      const isComplete = index === trace.length;
      if (isComplete || slices++ % SLICES_PER_UPDATE === 0)
        setMatches({ trace, indexes: found.subarray(0, count), isComplete });
      if (!isComplete) timer = setTimeout(slice);
    });
    return () => clearTimeout(timer);
  }, [trace, wanted]);

  if (wanted === '') return undefined;
  return matches?.trace === trace ? matches : { indexes: new Uint32Array(), isComplete: false };
}

function textOf(trace: Trace, index: number): string {
  const event = trace.event(index);
  const { subject, details } = describeEvent(event, (id) => trace.nameOf(id));
  return `${trace.nameOf(trace.actorOf(index))} ${event.type} ${subject} ${details}`.toLowerCase();
}
