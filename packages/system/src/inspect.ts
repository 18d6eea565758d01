import type { Id, SystemState } from '@rtos/core';
import { type Kernel, snapshotOf } from '@rtos/scheduler';

const byId = (a: { id: Id }, b: { id: Id }): number => a.id - b.id;

export function inspect(kernel: Kernel): SystemState {
  const { cpu, ticks, processor } = kernel;
  const handlers: Id[] = [];
  for (
    let context: typeof cpu.context.outer = cpu.context;
    context?.kind === 'interrupt';
    context = context.outer
  ) {
    handlers.unshift(context.id);
  }
  const heap = kernel.heap.snapshot();
  return {
    at: kernel.now,
    tickCount: ticks.count,
    pendedTicks: ticks.pended,
    schedulerSuspension: kernel.suspension,
    thread: cpu.threadId,
    handlers,
    mask: { ...processor.mask },
    tasks: [...kernel.tasks.values()].map((task) => snapshotOf(kernel, task)).sort(byId),
    lists: kernel.lists.snapshot(),
    objects: [...kernel.objects.values()].map((object) => object.snapshot()).sort(byId),
    interrupts: processor.interrupts.inspect(),
    ...(heap && { heap }),
  };
}
