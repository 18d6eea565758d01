import type { RunState } from '../state/run-state';
import type { Watcher } from '../watcher';
import { observedCycles } from './collector';
import { collectHeap } from './heap';
import { collectInterrupts } from './interrupts';
import { collectMutexes } from './mutexes';
import { collectQueues } from './queues';
import { collectStretches } from './stretches';
import { collectTasks } from './tasks';
import type { Statistics } from './types';

export function collectStatistics(state: RunState): { watchers: Watcher[]; read: () => Statistics } {
  const tasks = collectTasks(state);
  const interrupts = collectInterrupts(state);
  const queues = collectQueues();
  const mutexes = collectMutexes(state);
  const stretches = collectStretches(state);
  const heap = collectHeap(state);
  return {
    watchers: [tasks, interrupts, queues, mutexes, stretches, heap],
    read: () => ({
      cpuClockHz: state.setup?.settings.cpuClockHz,
      cycles: observedCycles(state),
      ...tasks.read(),
      ...interrupts.read(),
      ...queues.read(),
      ...mutexes.read(),
      ...stretches.read(),
      ...heap.read(),
    }),
  };
}
