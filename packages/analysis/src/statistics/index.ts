import type { Scene } from '../scene/scene';
import type { Watcher } from '../watcher';
import { observedCycles } from './collector';
import { collectHeap } from './heap';
import { collectInterrupts } from './interrupts';
import { collectMutexes } from './mutexes';
import { collectQueues } from './queues';
import { collectStretches } from './stretches';
import { collectTasks } from './tasks';
import type { Statistics } from './types';

export function collectStatistics(scene: Scene): { watchers: Watcher[]; read: () => Statistics } {
  const tasks = collectTasks(scene);
  const interrupts = collectInterrupts(scene);
  const queues = collectQueues();
  const mutexes = collectMutexes(scene);
  const stretches = collectStretches(scene);
  const heap = collectHeap(scene);
  return {
    watchers: [tasks, interrupts, queues, mutexes, stretches, heap],
    read: () => ({
      cpuClockHz: scene.setup?.settings.cpuClockHz,
      cycles: observedCycles(scene),
      ...tasks.read(),
      ...interrupts.read(),
      ...queues.read(),
      ...mutexes.read(),
      ...stretches.read(),
      ...heap.read(),
    }),
  };
}
