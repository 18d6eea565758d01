import { Fault, type Steps, tickPeriodOf } from '@rtos/core';
import { invalidArgument } from './faults';
import { idleTask } from './idle';
import type { Kernel } from './kernel';
import type { Storage } from './kernel-object';
import { createTask, deleteTask, freeDeletedTasks } from './lifecycle';
import type { Tcb } from './tcb';

/** Creates one more task of the kernel's own as the scheduler starts. Gives nothing if there is no memory. */
export type Daemon = (kernel: Kernel) => Steps<Tcb | undefined>;

/** The kernel's own objects stay off the heap where they can. */
export function kernelStorage({ settings }: Kernel): Storage {
  return settings.supportStaticAllocation ? 'static' : 'heap';
}

/** Starts the tasks, and comes back when the scheduler has been ended. */
export function* runScheduler(kernel: Kernel, daemon: Daemon | undefined): Steps {
  if (kernel.phase !== 'not-started' || kernel.cpu.context.kind !== 'main') {
    throw invalidArgument(
      'vTaskStartScheduler was called again, or outside main.',
      'Start the scheduler once, from main.',
    );
  }
  const options = { name: 'IDLE', priority: 0, storage: kernelStorage(kernel) };
  kernel.idle = yield* createTask(kernel, options, () => idleTask(kernel), 'idle');
  if (kernel.idle.address === 0) throw noRoomFor(kernel, 'the idle task', kernel.settings.minimalStackSize);
  if (daemon) {
    kernel.daemon = yield* daemon(kernel);
    if (!kernel.daemon)
      throw noRoomFor(kernel, 'the timer task and its queue', kernel.settings.timerTaskStackDepth);
  }
  kernel.processor.setKernelMask(true);
  if (kernel.spend(kernel.cost.startScheduler)) yield;
  kernel.ticker.restart();
  kernel.phase = 'started';
  kernel.startedAt = kernel.now;
  kernel.emit.schedulerStarted?.({ type: 'schedulerStarted', at: kernel.now });
  yield* kernel.processor.startScheduler(kernel.variation?.tickLead(tickPeriodOf(kernel.settings) - 1) ?? 0);
}

/** Deletes the kernel's own tasks, stops the tick, and goes back to `main`. The calling task never runs again. */
export function* endScheduler(kernel: Kernel): Steps {
  if (kernel.cpu.context.kind !== 'task') {
    throw invalidArgument('vTaskEndScheduler was called outside a task.', 'End the scheduler from a task.');
  }
  const { running } = kernel;
  for (const task of [kernel.daemon, kernel.idle]) {
    if (task && task !== running && kernel.settings.includeDelete) yield* deleteTask(kernel, task);
  }
  yield* freeDeletedTasks(kernel);
  kernel.processor.setKernelMask(true);
  kernel.processor.endScheduler();
  running.runCycles += kernel.now - kernel.switchedAt;
  kernel.phase = 'ended';
  kernel.cpu.setThread(kernel.cpu.main);
  kernel.emit.schedulerEnded?.({ type: 'schedulerEnded', at: kernel.now });
  yield;
}

function noRoomFor(kernel: Kernel, what: string, stackDepth: number): Fault {
  const { allocations = [], freeBlocks = [] } = kernel.heap.snapshot() ?? {};
  const heap = kernel.heap.required;
  const freeBytes = freeBlocks.reduce((sum, block) => sum + block.size, 0);
  const neededBytes =
    heap.blockSizeFor(stackDepth * kernel.layout.stackWordSize) + heap.blockSizeFor(kernel.sizes.task);
  const holders = allocations.toSorted((a, b) => b.size - a.size).slice(0, 3);
  const held = holders.map(({ size, purpose }) => `${size} for ${purpose || 'pvPortMalloc'}`).join(', ');
  return new Fault('heap-exhausted', {
    message:
      `The scheduler cannot start, because the heap has no room for ${what}: the task needs ${neededBytes} bytes, ` +
      `and ${freeBytes} are free.${held && ` The largest blocks are ${held}.`}`,
    fix: 'Raise configTOTAL_HEAP_SIZE, or give the tasks smaller stacks.',
    numbers: { neededBytes, freeBytes },
  });
}
