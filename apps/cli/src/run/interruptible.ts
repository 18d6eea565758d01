// Node hears a signal only when its event loop turns, so a long run goes in slices. Their lengths follow the number of
// steps and not the wall clock: a trace records each pause, and the same input must give the same bytes.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { System } from '@rtos/system';
import type { RunProgress } from './progress';

const STEPS_PER_SLICE = 2_000_000;
const FEWEST_SLICES = 10_000;

/** Runs to the end of the design's duration, or until Ctrl-C. Gives whether that came. */
export async function runUntilInterrupted(system: System, progress?: RunProgress): Promise<boolean> {
  const oneSecond = system.settings.cpuClockHz;
  const longestSlice = Math.max(oneSecond, system.duration / FEWEST_SLICES);
  let isInterrupted = false;
  const interrupt = (): void => void (isInterrupted = true);
  process.once('SIGINT', interrupt);
  try {
    for (let slice = oneSecond; !isInterrupted; await nextTurn()) {
      const { steps, now, duration } = system;
      if (system.runFor(Math.min(Math.ceil(slice), duration - now)) !== 'paused' || system.now >= duration)
        break;
      await progress?.update();
      slice = Math.min(longestSlice, slice * Math.min(2, STEPS_PER_SLICE / (system.steps - steps)));
    }
  } finally {
    progress?.stop();
    process.off('SIGINT', interrupt);
  }
  return isInterrupted;
}
