import { runRoughlyUntil } from '@rtos/firmware';
import { builtInPort, readScenario, swapHeap } from '@rtos/scenario';
import { createSystem, type Design } from '@rtos/system';
import { formatCount } from '@rtos/text';
import { recordTrace } from '@rtos/trace';
import type { Experiment, Recorded } from './protocol';

const MOST_EVENTS = 1_000_000;

export function runExperiment({ file, text, heap, port }: Experiment): Recorded {
  const design = readScenario(text, file, {
    watch: ['*'],
    port: port === undefined ? undefined : builtInPort(port),
  });
  return record(heap === undefined ? design : swapHeap(design, heap), file, "playground's");
}

export function record(design: Design, file: string, whose: string): Recorded {
  const system = createSystem(design);
  const recording = recordTrace(system.bus, { design: file });
  let events = 0;
  system.bus.events$.subscribe(() => events++);
  const isCutShort = runRoughlyUntil(system, () => events >= MOST_EVENTS);
  const note = `The run was stopped at the ${whose} limit of ${formatCount(MOST_EVENTS)} events.`;
  return { bytes: recording.finish(), note: isCutShort ? note : undefined };
}
