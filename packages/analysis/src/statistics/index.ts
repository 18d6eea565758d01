import type { RunState } from '../state/run-state';
import type { Watcher } from '../watcher';
import { collectAnnotations } from './annotations';
import { observedCycles } from './collector';
import { collectEventGroups } from './event-groups';
import { collectHeap } from './heap';
import { collectInterrupts } from './interrupts';
import { collectMutexes } from './mutexes';
import { collectQueues } from './queues';
import { collectStretches } from './stretches';
import { collectTasks } from './tasks';
import { collectTimers } from './timers';
import type { Statistics } from './types';

export function collectStatistics(state: RunState): { watchers: Watcher[]; read: () => Statistics } {
  const tasks = collectTasks(state);
  const interrupts = collectInterrupts(state);
  const queues = collectQueues();
  const mutexes = collectMutexes(state);
  const timers = collectTimers(state);
  const eventGroups = collectEventGroups(state);
  const annotations = collectAnnotations(state);
  const stretches = collectStretches(state);
  const heap = collectHeap(state);
  return {
    watchers: [tasks, interrupts, queues, mutexes, timers, eventGroups, annotations, stretches, heap],
    read: () => ({
      cpuClockHz: state.setup?.settings.cpuClockHz,
      cycles: observedCycles(state),
      ...tasks.read(),
      ...interrupts.read(),
      ...queues.read(),
      ...mutexes.read(),
      ...timers.read(),
      ...eventGroups.read(),
      ...annotations.read(),
      ...stretches.read(),
      ...heap.read(),
    }),
  };
}
