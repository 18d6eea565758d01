import { basename, resolve } from 'node:path';
import { formatTime, InputError } from '@rtos/core';
import { isFirmware, lcovOf, profileOf, speedscopeOf, summariseFirmware } from '@rtos/firmware';
import { createSystem } from '@rtos/system';
import { formatCount, formatShare, printable } from '@rtos/text';
import { loadDesign } from '../design/load';
import { EXIT } from '../exit';
import { findingText } from '../report/findings';
import { firmwareNotesText } from '../report/firmware';
import { runUntilInterrupted } from '../run/interruptible';
import { divertConsole, print, printJson } from '../terminal/output';
import { shortPath } from '../terminal/paths';
import { openOutput } from '../trace/output';
import { linesText } from './lines';
import { heapText, stacksText } from './memory';
import { DEFAULT_ROWS, type ProfileOptions } from './options';
import { functionsText, maskedText } from './time';

export async function profile(name: string, options: ProfileOptions): Promise<void> {
  if (options.json) divertConsole();
  if (options.lcov && options.speedscope && resolve(options.lcov) === resolve(options.speedscope))
    throw new InputError('--lcov and --speedscope name the same file.');
  const { design, file } = await loadDesign(name, options);
  if (!isFirmware(design))
    throw new InputError(
      'Only compiled firmware has functions to profile. "rtos run" shows where the time of a design goes.',
      { file },
    );
  const beside = { inputs: [file, options.config] };
  const [speedscope, lcov] = [options.speedscope, options.lcov].map((path) =>
    path === undefined ? undefined : openOutput(path, beside),
  );

  const system = createSystem(design);
  const profiler = profileOf(system);
  const isInterrupted = await runUntilInterrupted(system);
  system.dispose();
  const whole = profiler.profile;
  const result = { ...whole, files: whole.files.filter(({ isUsers }) => isUsers || options.libraries) };
  speedscope?.write(speedscopeOf(result, basename(file)));
  lcov?.write(lcovOf(result));
  for (const output of [speedscope, lcov]) output?.commit();

  const { fault } = system;
  const summary = summariseFirmware(system);
  process.exitCode = isInterrupted ? EXIT.interrupted : fault ? EXIT.finding : EXIT.ok;
  if (options.json) return printJson({ file, kernel: summary.kernel, ...result, fault: fault ?? null });

  const { cycles, cpuClockHz, cpuLoad } = result;
  const rows = options.top ?? DEFAULT_ROWS;
  const sections = [
    printable(
      `${shortPath(file)}: ${formatTime(cycles, cpuClockHz)} (${formatCount(cycles)} cycles), with a load of ${formatShare(cpuLoad)}`,
    ),
    functionsText(result, rows),
    maskedText(result, rows),
    stacksText(result),
    heapText(result, rows),
    linesText(result, rows),
    firmwareNotesText({
      ...summary,
      limits: summary.limits.filter((limit) => !limit.includes('not looked for')),
    }),
    fault && findingText(fault, cpuClockHz),
  ];
  print(sections.filter(Boolean).join('\n\n'));
}
