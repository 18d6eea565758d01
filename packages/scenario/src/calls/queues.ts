import { type QueueViews, viewsOf } from '@rtos/c-api';
import type { Operation } from '@rtos/core';
import { createQueue, createQueueSet, type QueueHandle } from '@rtos/queue';
import { type Handle, invalidArgument, type QueryGuard } from '@rtos/scheduler';
import type { CallSite } from '../running/call-site';
import type { Variable } from '../running/variable';
import {
  act,
  type Action,
  type Binder,
  cached,
  type CallDefinition,
  describe,
  family,
  fromISR,
  isNull,
} from './definition';

type Item = number | Handle;
type AnyQueue = QueueViews['queue'];

/** A call that makes a queue, a set, a semaphore or a mutex. */
export function creating(site: CallSite, start: () => Operation<QueueHandle>): Action {
  return act(start, (handle) =>
    site.objects.queues.add(handle.address, viewsOf(handle), site.targetName ?? ''),
  );
}

export const queueGetter =
  (guard: QueryGuard, read: (queue: AnyQueue) => number | boolean): Binder =>
  (site, queue) =>
    act(() => site.query(guard, site.views(queue).queue, read));

/** An item of fewer than four bytes takes and replaces only the low bytes of a variable. */
const bitsOf = ({ itemSize }: AnyQueue): number => (itemSize >= 4 ? ~0 : 2 ** (8 * itemSize) - 1);

export const itemFrom = (variable: Variable, queue: AnyQueue): number =>
  (variable.value & bitsOf(queue)) >>> 0;

/** True if there was an item. */
export function storeItem(variable: Variable, queue: AnyQueue, item: Item | undefined): boolean {
  if (item === undefined) return false;
  variable.value =
    ((variable.value & ~bitsOf(queue)) | (typeof item === 'number' ? item : item.address)) >>> 0;
  return true;
}

const create: Binder = (site, length, itemSize) =>
  creating(site, () =>
    createQueue(site.rtos, { ...site.creation, length: length.value, itemSize: itemSize.value }),
  );

const createStatic: Binder = (site, length, itemSize, storage) =>
  creating(site, () => {
    if (isNull(storage) !== (itemSize.value === 0)) {
      throw invalidArgument(
        `xQueueCreateStatic was given ${isNull(storage) ? 'no storage' : 'storage'} for items of ${itemSize.value} bytes.`,
        'Give storage if the items have a size, and NULL if they have none.',
      );
    }
    return createQueue(site.rtos, { ...site.creation, length: length.value, itemSize: itemSize.value });
  });

const createSet: Binder = (site, length) =>
  creating(site, () => createQueueSet(site.rtos, { ...site.creation, length: length.value }));

const sending =
  (send: (queue: AnyQueue, item: number, wait: number) => Operation<boolean>): Binder =>
  (site, handle, item, wait?: Variable) =>
    cached(
      site,
      [handle, item, wait],
      act(() => {
        const { queue } = site.views(handle);
        return send(queue, itemFrom(item, queue), wait?.value ?? 0);
      }),
    );

const sendingFromISR =
  (send: (queue: AnyQueue, item: number) => Operation<{ ok: boolean; woke: boolean }>): Binder =>
  (site, handle, item, woken) =>
    fromISR(woken, () => {
      const { queue } = site.views(handle);
      return send(queue, itemFrom(item, queue));
    });

/** Only a queue whose items have no size can be read into NULL. */
function sourceOf(site: CallSite, handle: Variable, output: Variable): AnyQueue {
  const { queue } = site.views(handle);
  if (!isNull(output) || queue.itemSize === 0) return queue;
  throw invalidArgument(
    `${site.callName} was given NULL to store an item of "${queue.name}" in.`,
    'Give a variable after &, even if the item is not wanted.',
  );
}

const receiving =
  (receive: (queue: AnyQueue, wait: number) => Operation<Item | undefined>): Binder =>
  (site, handle, output, wait?: Variable) => {
    let queue: AnyQueue;
    const action = act(
      () => receive((queue = sourceOf(site, handle, output)), wait?.value ?? 0),
      (item) => storeItem(output, queue, item),
    );
    return cached(site, [handle, wait], action);
  };

const receiveFromISR: Binder = (site, handle, output, woken) => {
  let queue: AnyQueue;
  return fromISR(
    woken,
    () => (queue = sourceOf(site, handle, output)).receiveFromISR(),
    ({ item }) => storeItem(output, queue, item),
  );
};

const addressOf = (member: Handle | number | undefined): number =>
  typeof member === 'object' ? member.address : (member ?? 0);

export const QUEUE_CALLS: readonly CallDefinition[] = [
  ...family([], {
    'xQueueCreate(length, itemSize)': create,
    'xQueueCreateStatic(length, itemSize, *storage?, *buffer)': createStatic,
    'void vQueueDelete|vSemaphoreDelete(queue)': (site, queue) =>
      act(() => site.views(queue).handle.delete()),
    'xQueueSend|xQueueSendToBack(queue, item, wait)': sending((queue, item, wait) => queue.send(item, wait)),
    'xQueueSendToFront(queue, item, wait)': sending((queue, item, wait) => queue.sendToFront(item, wait)),
    'xQueueOverwrite(queue, item)': sending((queue, item) => queue.overwrite(item)),
    'xQueueReceive(queue, &item?, wait)': receiving((queue, wait) => queue.receive(wait)),
    'xQueuePeek(queue, &item?, wait)': receiving((queue, wait) => queue.peek(wait)),
    'xQueueReset(queue)': (site, queue) =>
      act(
        () => site.views(queue).queue.reset(),
        () => true,
      ),
    'xQueueSendFromISR|xQueueSendToBackFromISR(queue, item, &woken?)': sendingFromISR((queue, item) =>
      queue.sendFromISR(item),
    ),
    'xQueueSendToFrontFromISR(queue, item, &woken?)': sendingFromISR((queue, item) =>
      queue.sendToFrontFromISR(item),
    ),
    'xQueueOverwriteFromISR(queue, item, &woken?)': sendingFromISR((queue, item) =>
      queue.overwriteFromISR(item),
    ),
    'xQueueReceiveFromISR(queue, &item?, &woken?)': receiveFromISR,
    'xQueuePeekFromISR(queue, &item)': receiving((queue) => queue.peekFromISR()),
    'uxQueueMessagesWaiting(queue)': queueGetter('critical', ({ count }) => count),
    'uxQueueMessagesWaitingFromISR(queue)': queueGetter('none', ({ count }) => count),
    'uxQueueSpacesAvailable(queue)': queueGetter('critical', ({ spaces }) => spaces),
    'xQueueIsQueueEmptyFromISR(queue)': queueGetter('none', ({ count }) => count === 0),
    'xQueueIsQueueFullFromISR(queue)': queueGetter('none', ({ spaces }) => spaces === 0),
    'uxQueueGetQueueLength(queue)': queueGetter('none', ({ length }) => length),
    'uxQueueGetQueueItemSize(queue)': queueGetter('none', ({ itemSize }) => itemSize),
    // With no registry, C turns these into nothing.
    'void vQueueAddToRegistry(queue, "name")': (site, queue, name) =>
      act(() => site.views(queue).handle.register(name.name)),
    'void vQueueUnregisterQueue(queue)': (site, queue) => act(() => site.views(queue).handle.unregister()),
  }),
  ...family(['queueRegistrySize'], {
    'void pcQueueGetName(queue)': (site, queue) =>
      describe(
        () => site.query('none', site.views(queue).handle, ({ registeredName }) => registeredName),
        (name) => [JSON.stringify(name ?? 0)],
      ),
  }),
  ...family(['useQueueSets'], {
    'xQueueCreateSet(length)': createSet,
    'xQueueCreateSetStatic(length, *storage, *buffer)': createSet,
    'xQueueAddToSet(member, set)': (site, member, set) =>
      act(() => site.views(set).set.add(site.views(member).handle)),
    'xQueueRemoveFromSet(member, set)': (site, member, set) =>
      act(() => site.views(set).set.remove(site.views(member).handle)),
    'xQueueSelectFromSet(set, wait)': (site, set, wait) =>
      act(() => site.views(set).set.select(wait.value), addressOf),
    'xQueueSelectFromSetFromISR(set)': (site, set) =>
      act(() => site.views(set).set.selectFromISR(), addressOf),
  }),
];
