import { parseWarningCode } from '@rtos/analysis';
import { Fault, InputError } from '@rtos/core';
import { userFrameOf } from '@rtos/cpu';
import { createSystem, type System } from '@rtos/system';
import { loadDesign, runsUserCode } from '../design/load';
import { DEFAULT_WATCHDOG_SECONDS } from '../design/options';
import { reportBadInput } from '../exit';
import { divertConsole, outputWaits } from '../terminal/output';
import { allowDeepInlining } from './inlining';
import { observe, type Observers } from './observers';
import type { RunOptions } from './options';

export async function run(name: string, options: RunOptions): Promise<void> {
  if (options.log && (options.json || options.bare)) {
    throw new InputError(
      `--log prints the call log alone, so it cannot go with ${options.json ? '--json' : '--bare'}.`,
    );
  }
  if (options.bare && options.strict)
    throw new InputError('--bare looks for no warnings, so it cannot go with --strict.');
  options.ignore?.forEach(parseWarningCode);
  if (options.json || options.log) divertConsole();

  const running: { system?: System; observers?: Observers } = {};
  const stopWatching = runsUserCode(name, options) ? await watch(name, options, running) : undefined;
  try {
    const { design, file } = await loadDesign(name, options);
    const system = (running.system = createSystem(design));
    const observers = (running.observers = await observe(system, file, options));
    allowDeepInlining();
    if (options.realtime) await (await import('./realtime')).runInRealTime(system, observers.flush);
    else system.run();
    system.dispose();
    process.exitCode = observers.finish();
  } finally {
    stopWatching?.();
  }
}

/** Stuck in the run, it is a fault like any other. Stuck while loading, it is bad input. */
async function watch(
  file: string,
  options: RunOptions,
  running: { system?: System; observers?: Observers },
): Promise<() => void> {
  const { watchdog: seconds = DEFAULT_WATCHDOG_SECONDS } = options;
  const { startWatchdog } = await import('./watchdog');
  return startWatchdog(seconds, {
    progress: () => `${running.system?.steps} ${outputWaits()}`,
    onStuck(here) {
      const { system, observers } = running;
      if (!system || !observers) {
        return reportBadInput(
          new InputError(
            `It was still loading after ${seconds} s, in a loop that may never end.`,
            userFrameOf(here) ?? { file },
          ),
        );
      }
      system.abort(
        new Fault('time-stands-still', {
          message: `Plain JavaScript ran for ${seconds} s of real time without a yield*. Nothing can preempt it, so no tick, interrupt or other task can ever end its loop.`,
          fix: 'Put yield* rtos.work(cycles) in the loop, or wait on a queue or a notification; if it is only slow, raise --watchdog.',
          numbers: { seconds },
          source: userFrameOf(here),
        }),
      );
      return observers.finish();
    },
  });
}
