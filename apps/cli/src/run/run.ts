import { InputError, parseAllowRule } from '@rtos/core';
import { createSystem } from '@rtos/system';
import { loadDesign, runsUserCode } from '../design/load';
import { EXIT, reportBadInput } from '../exit';
import { replayOf } from '../explore/replay';
import { divertConsole } from '../terminal/output';
import { announced } from '../trace/variations';
import { allowDeepInlining } from './inlining';
import { runUntilInterrupted } from './interruptible';
import { observe } from './observers';
import type { RunOptions } from './options';
import { followProgress } from './progress';
import { RangeChooser } from './ranges';
import { type Running, watchForStuckCode } from './stuck';

export async function run(name: string, options: RunOptions): Promise<void> {
  if (options.log && (options.json || options.bare)) {
    throw new InputError(
      `--log prints the call log alone, so it cannot go with ${options.json ? '--json' : '--bare'}.`,
    );
  }
  if (options.bare && options.strict)
    throw new InputError('--bare looks for no warnings, so it cannot go with --strict.');
  if (options.work && options.replay !== undefined)
    throw new InputError('A replay token chooses within ranges itself, so it cannot go with --work.');
  options.ignore?.forEach(parseAllowRule);
  if (options.gdb !== undefined) return (await import('./gdb')).serveGdb(name, options.gdb, options);
  if (options.json || options.log) divertConsole();

  const variation = await replayOf(options);
  const ranges = new RangeChooser(options.work);
  const running: Running = {};
  const stopWatching = runsUserCode(name, options)
    ? await watchForStuckCode(name, options, running, reportBadInput)
    : undefined;
  try {
    const { design, file } = await loadDesign(name, options);
    const choices = options.bare && !options.work ? undefined : ranges;
    const system = (running.system = createSystem(design, {
      variation: variation ? announced(variation, () => running.system) : choices,
    }));
    const progress = options.log ? undefined : followProgress(system);
    const observers = (running.observers = await observe(system, file, options, ranges));
    // Firmware gains nothing by it, and its translated code would queue behind V8's longer compilations.
    if (!('image' in design)) allowDeepInlining();
    let isInterrupted = false;
    if (options.realtime) await (await import('./realtime')).runInRealTime(system, observers.flush);
    // With no watchdog, Ctrl-C must still be able to kill code that never yields.
    else if (options.watchdog === 0) system.run();
    else isInterrupted = await runUntilInterrupted(system, progress);
    system.dispose();
    // A trace that has been begun is completed, even if the token is then refused.
    if (options.trace === undefined && !isInterrupted) variation?.assertFits();
    const exitCode = observers.finish();
    process.exitCode = isInterrupted ? EXIT.interrupted : exitCode;
    if (!isInterrupted) variation?.assertFits();
  } finally {
    stopWatching?.();
  }
}
