import { builtInPort, readScenario, swapHeap } from '@rtos/scenario';
import { createSystem } from '@rtos/system';
import { formatCount } from '@rtos/text';
import { recordTrace } from '@rtos/trace';
import type { Experiment, Recorded } from './protocol';

const MOST_EVENTS = 1_000_000;

export function runExperiment({ file, text, heap, port }: Experiment): Recorded {
  const design = readScenario(text, file, {
    watch: ['*'],
    port: port === undefined ? undefined : builtInPort(port),
  });
  const system = createSystem(heap === undefined ? design : swapHeap(design, heap));
  const recording = recordTrace(system.bus, { design: file });
  let events = 0;
  system.bus.events$.subscribe(() => events++);
  const isCutShort = system.runUntil(() => events >= MOST_EVENTS);
  return {
    bytes: recording.finish(),
    note: isCutShort
      ? `The run was stopped at the playground's limit of ${formatCount(MOST_EVENTS)} events.`
      : undefined,
  };
}
