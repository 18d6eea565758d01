import type { Operation } from '@rtos/core';
import { copyOf, type IsrReceipt, type IsrResult, type Queue } from '@rtos/queue';
import { CoScheduler } from './co-scheduler';

/** `crQUEUE_SEND_FROM_ISR`. One interrupt wakes one co-routine at most, so pass on the `woke` of the call before. */
export function sendToCoRoutineFromISR<Item>(
  { controlBlock: queue }: Queue<Item>,
  item: Item,
  woke: boolean = false,
): Operation<IsrResult> {
  const { kernel } = queue;
  return kernel.call('crQUEUE_SEND_FROM_ISR', 'isr', queue, () => {
    kernel.require('useCoRoutines');
    const scheduler = kernel.service(CoScheduler);
    const ok = queue.hasRoom;
    if (ok) queue.put(copyOf(item), 'back');
    else queue.announceFailedSend();
    const result = { ok, woke: woke || (ok && scheduler.wakeFirst(scheduler.waitersOf(queue).receivers)) };
    kernel.spend(kernel.cost.isrGetter);
    return result;
  });
}

/** `crQUEUE_RECEIVE_FROM_ISR` */
export function receiveFromCoRoutineFromISR<Item>(
  { controlBlock: queue }: Queue<Item>,
  woke: boolean = false,
): Operation<IsrReceipt<Item>> {
  const { kernel } = queue;
  return kernel.call('crQUEUE_RECEIVE_FROM_ISR', 'isr', queue, () => {
    kernel.require('useCoRoutines');
    const scheduler = kernel.service(CoScheduler);
    const ok = queue.count > 0;
    const receipt = {
      ok,
      item: ok ? queue.pop() : undefined,
      woke: woke || (ok && scheduler.wakeFirst(scheduler.waitersOf(queue).senders)),
    };
    kernel.spend(kernel.cost.isrGetter);
    return receipt;
  });
}
