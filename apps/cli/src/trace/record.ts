import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, relative, sep } from 'node:path';
import type { Bus } from '@rtos/bus';
import { InputError } from '@rtos/core';
import { streamTrace } from '@rtos/trace';
import type { RunOptions } from '../run/options';
import { openOutput } from './output';

/** Starts the trace that the options ask for. Gives a function that completes the file, or throws why it cannot. */
export function startTrace(bus: Bus, design: string, { trace, traceLast, config }: RunOptions): () => void {
  if (trace === undefined) throw new InputError('--trace-last shortens a trace, so it needs --trace FILE.');
  if (trace === '-') throw new InputError('The report goes to standard output, so give --trace a file.');
  const output = openOutput(trace, { inputs: [design, config], isTrace: true });
  const recording = streamTrace(bus, (bytes) => output.write(bytes), {
    design: basename(design),
    keepLast: traceLast,
    nameFile: (file) => pathFrom(design, file),
  });
  return () => {
    recording.finish();
    output.commit();
  };
}

/** From the design's folder, so that a run gives the same bytes wherever it is made, and tells nothing of the machine. */
export function pathFrom(design: string, file: string): string {
  const real = (path: string): string => (existsSync(path) ? realpathSync(path) : path);
  return relative(dirname(real(design)), real(file)).replaceAll(sep, '/');
}
