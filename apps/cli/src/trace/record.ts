import { basename } from 'node:path';
import type { Bus } from '@rtos/bus';
import { InputError } from '@rtos/core';
import { streamTrace } from '@rtos/trace';
import type { RunOptions } from '../run/options';
import { outputBeside } from './output';

/** Starts the trace that the options ask for. Gives a function that completes the file, or throws why it cannot. */
export function startTrace(bus: Bus, design: string, { trace, traceLast, config }: RunOptions): () => void {
  if (trace === undefined) throw new InputError('--trace-last shortens a trace, so it needs --trace FILE.');
  const output = outputBeside([design, config], trace);
  const recording = streamTrace(bus, (bytes) => output.write(bytes), {
    design: basename(design),
    keepLast: traceLast,
  });
  return () => {
    recording.finish();
    output.commit();
  };
}
