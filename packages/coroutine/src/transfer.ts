import type { Steps, Ticks } from '@rtos/core';
import type { QueueControlBlock } from '@rtos/queue';
import { type CoRoutineControlBlock, CoScheduler, unmask } from './co-scheduler';

export type Attempt = 'moved' | 'moved-and-woke' | 'blocked' | 'failed';

/** One try at a queue. It decides whether to wait, lets interrupts in, and only then moves the item if it still can. */
export function* tryTransfer(
  routine: CoRoutineControlBlock,
  queue: QueueControlBlock,
  ticks: Ticks,
  sends: boolean,
  move: () => void,
): Steps<Attempt> {
  const { kernel } = routine;
  const scheduler = kernel.service(CoScheduler);
  const { senders, receivers } = scheduler.waitersOf(queue);
  const isPossible = (): boolean => (sends ? queue.hasRoom : queue.count > 0);
  queue.assertExists(kernel.cpu.callName);

  kernel.processor.setKernelMask(true);
  // A sender looks in a critical section, whose end lifts the mask already.
  const isStuck = !(sends ? kernel.critical(isPossible) : isPossible());
  if (kernel.mustYield) yield;
  if (isStuck && ticks > 0) scheduler.beginWait(routine, ticks, sends ? senders : receivers);
  if (unmask(kernel)) yield;
  if (isStuck) return ticks > 0 ? 'blocked' : 'failed';

  kernel.processor.setKernelMask(true);
  const moves = isPossible();
  if (moves) move();
  const woke = moves && scheduler.wakeFirst(sends ? receivers : senders);
  unmask(kernel);
  return woke ? 'moved-and-woke' : moves ? 'moved' : 'failed';
}
