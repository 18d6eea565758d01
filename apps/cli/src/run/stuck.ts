import { Fault, InputError, type SourceLocation } from '@rtos/core';
import { userFrameOf } from '@rtos/cpu';
import type { System } from '@rtos/system';
import { DEFAULT_WATCHDOG_SECONDS, type DesignOptions } from '../design/options';
import { outputWaits } from '../terminal/output';

/** Filled in once the design has loaded. `finish` reports the run, and gives the exit code. */
export interface Running {
  system?: System;
  observers?: { finish(): number };
}

/** Stuck in the run, it is a fault like any other. Stuck while loading, it is bad input. */
export async function watchForStuckCode(
  file: string,
  options: DesignOptions,
  running: Running,
  refuse: (error: InputError) => number,
): Promise<() => void> {
  const { watchdog: seconds = DEFAULT_WATCHDOG_SECONDS } = options;
  const { startWatchdog } = await import('./watchdog');
  return startWatchdog(seconds, {
    progress: () => `${running.system?.steps} ${outputWaits()}`,
    onStuck(here) {
      const { system, observers } = running;
      if (!system || !observers) {
        return refuse(
          new InputError(
            `It was still loading after ${seconds} s, in a loop that may never end.`,
            userFrameOf(here) ?? { file },
          ),
        );
      }
      system.abort(stuckFault(seconds, userFrameOf(here)));
      return observers.finish();
    },
  });
}

export function stuckFault(seconds: number, source?: SourceLocation): Fault {
  return new Fault('time-stands-still', {
    message: `Plain JavaScript ran for ${seconds} s of real time without a yield*. Nothing can preempt it, so no tick, interrupt or other task can ever end its loop.`,
    fix: 'Put yield* rtos.work(cycles) in the loop, or wait on a queue or a notification; if it is only slow, raise --watchdog.',
    numbers: { seconds },
    source,
  });
}
