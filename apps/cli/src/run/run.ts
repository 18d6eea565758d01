import { parseWarningCode } from '@rtos/analysis';
import { InputError } from '@rtos/core';
import { createSystem } from '@rtos/system';
import { loadDesign, runsUserCode } from '../design/load';
import { reportBadInput } from '../exit';
import { replayOf } from '../explore/replay';
import { divertConsole } from '../terminal/output';
import { announced } from '../trace/variations';
import { allowDeepInlining } from './inlining';
import { observe } from './observers';
import type { RunOptions } from './options';
import { type Running, watchForStuckCode } from './stuck';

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

  const variation = await replayOf(options);
  const running: Running = {};
  const stopWatching = runsUserCode(name, options)
    ? await watchForStuckCode(name, options, running, reportBadInput)
    : undefined;
  try {
    const { design, file } = await loadDesign(name, options);
    const system = (running.system = createSystem(design, {
      variation: variation && announced(variation, () => running.system),
    }));
    const observers = (running.observers = await observe(system, file, options));
    allowDeepInlining();
    if (options.realtime) await (await import('./realtime')).runInRealTime(system, observers.flush);
    else system.run();
    system.dispose();
    // A trace that has been begun is completed, even if the token is then refused.
    if (options.trace === undefined) variation?.assertFits();
    process.exitCode = observers.finish();
    variation?.assertFits();
  } finally {
    stopWatching?.();
  }
}
