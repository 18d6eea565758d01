import { basename } from 'node:path';
import type { Bus } from '@rtos/bus';
import { InputError } from '@rtos/core';
import { streamTrace } from '@rtos/trace';
import type { RunOptions } from '../run/options';
import { openOutput } from './output';
import { pathFrom, ProjectSources } from './sources';

/** Starts the trace that the options ask for. Gives a function that completes the file, or throws why it cannot. */
export function startTrace(
  bus: Bus,
  design: string,
  { trace, traceLast, withSources, config }: RunOptions,
): () => void {
  if (trace === undefined)
    throw new InputError(
      `${withSources ? '--with-sources adds to' : '--trace-last shortens'} a trace, so it needs --trace FILE.`,
    );
  if (trace === '-') throw new InputError('The report goes to standard output, so give --trace a file.');
  const output = openOutput(trace, { inputs: [design, config], isTrace: true });
  const named = new Set([basename(design)]);
  const recording = streamTrace(bus, (bytes) => output.write(bytes), {
    design: basename(design),
    keepLast: traceLast,
    nameFile(file) {
      const name = pathFrom(design, file);
      named.add(name);
      return name;
    },
    sources: withSources ? () => new ProjectSources(design).readAll(named) : undefined,
  });
  return () => {
    recording.finish();
    output.commit();
  };
}
