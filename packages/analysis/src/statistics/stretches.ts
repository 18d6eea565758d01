import type { CallRecord } from '../state/actors';
import { isMasking, type RunState } from '../state/run-state';
import type { Collector } from './collector';
import type { Stretch } from './types';

/** The longest times with interrupts masked and with the scheduler suspended. One that has not ended counts too. */
export function collectStretches(state: RunState): Collector<'longestMasked' | 'longestSuspended'> {
  let longestMasked: Stretch | undefined;
  let longestSuspended: Stretch | undefined;

  function longer(longest: Stretch | undefined, began: CallRecord | undefined): Stretch | undefined {
    if (began === undefined || began.by === state.main || state.phase !== 'tasks') return longest;
    const { at, by, call, source } = began;
    const cycles = state.now - at;
    return cycles > (longest?.cycles ?? 0) ? { at, cycles, who: by.actor, call, source } : longest;
  }

  return {
    on: {
      maskChanged: (mask) => {
        if (!isMasking(mask)) longestMasked = longer(longestMasked, state.masked);
      },
      suspensionChanged: ({ depth }) => {
        if (depth === 0) longestSuspended = longer(longestSuspended, state.suspended);
      },
    },
    read: () => ({
      longestMasked: longer(longestMasked, state.masked),
      longestSuspended: longer(longestSuspended, state.suspended),
    }),
  };
}
