import type { Deed } from '../scene/runners';
import { isMasking, type Scene } from '../scene/scene';
import type { Collector } from './collector';
import type { Stretch } from './types';

/** The longest times with interrupts masked and with the scheduler suspended. One that has not ended counts too. */
export function collectStretches(scene: Scene): Collector<'longestMasked' | 'longestSuspended'> {
  let longestMasked: Stretch | undefined;
  let longestSuspended: Stretch | undefined;

  function longer(longest: Stretch | undefined, began: Deed | undefined): Stretch | undefined {
    if (began === undefined || began.by === scene.main || scene.phase !== 'tasks') return longest;
    const { at, by, call, source } = began;
    const cycles = scene.now - at;
    return cycles > (longest?.cycles ?? 0) ? { at, cycles, who: by.actor, call, source } : longest;
  }

  return {
    on: {
      maskChanged: (mask) => {
        if (!isMasking(mask)) longestMasked = longer(longestMasked, scene.masked);
      },
      suspensionChanged: ({ depth }) => {
        if (depth === 0) longestSuspended = longer(longestSuspended, scene.suspended);
      },
    },
    read: () => ({
      longestMasked: longer(longestMasked, scene.masked),
      longestSuspended: longer(longestSuspended, scene.suspended),
    }),
  };
}
