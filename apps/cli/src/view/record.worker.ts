// The outcome goes back in a file, as a design that is stuck leaves no event loop to send it with.
import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { serialize } from 'node:v8';
import { isInputError } from '@rtos/core';
import { userFrameOf } from '@rtos/cpu';
import { runRoughlyUntil } from '@rtos/firmware';
import { createSystem } from '@rtos/system';
import { formatCount } from '@rtos/text';
import { recordTrace } from '@rtos/trace';
import { loadDesign, runsUserCode } from '../design/load';
import { describeOwnError, EXIT } from '../exit';
import { replayOf } from '../explore/replay';
import { type Running, watchForStuckCode } from '../run/stuck';
import { pathFrom } from '../trace/sources';
import { announced } from '../trace/variations';
import { isOwnError } from '../uncaught';
import { DEFAULT_MAX_EVENTS, type RecordOptions } from './options';
import type { Outcome } from './outcome';

const { file, options, output } = JSON.parse(process.argv[2] as string) as {
  file: string;
  options: RecordOptions;
  output: string;
};

function report(outcome: Outcome): number {
  writeFileSync(output, serialize(outcome));
  return EXIT.ok;
}

function reportFailure(error: unknown): number {
  if (isInputError(error)) return report({ failure: { message: error.message, source: error.source } });
  if (isOwnError(error)) return report({ failure: { message: describeOwnError(error), isOurs: true } });
  return report({ failure: { message: String(error), source: userFrameOf(error) } });
}

async function record(): Promise<number> {
  const { maxEvents = DEFAULT_MAX_EVENTS } = options;
  const running: Running = {};
  if (runsUserCode(file, options)) await watchForStuckCode(file, options, running, reportFailure);

  const variation = await replayOf(options);
  const system = createSystem((await loadDesign(file, { watch: ['*'], ...options })).design, {
    variation: variation && announced(variation, () => running.system),
  });
  const files = new Set([basename(file)]);
  const recording = recordTrace(system.bus, {
    design: basename(file),
    nameFile(source) {
      const name = pathFrom(file, source);
      files.add(name);
      return name;
    },
  });
  let events = 0;
  system.bus.events$.subscribe(() => events++);
  running.system = system;
  const finish = (note?: string): number => report({ bytes: recording.finish(), files: [...files], note });
  running.observers = { finish: () => finish() };

  if (!runRoughlyUntil(system, () => events >= maxEvents)) {
    variation?.assertFits();
    return finish();
  }
  const note = `The run was stopped at the limit of ${formatCount(maxEvents)} events. Raise it with --max-events.`;
  return finish(note);
}

process.on('uncaughtException', (error) => process.exit(reportFailure(error)));
const exitCode = await record().catch(reportFailure);
// An observer's error is thrown from a timer, which this one follows. The design's own must not keep the process alive.
setTimeout(() => process.exit(exitCode));
