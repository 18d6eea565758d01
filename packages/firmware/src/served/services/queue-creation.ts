import { QUEUE_TYPES, viewsOf } from '@rtos/c-api';
import type { Address, Operation, Steps } from '@rtos/core';
import {
  createBinarySemaphore,
  createCountingSemaphore,
  createMutex,
  createQueue,
  createQueueSet,
  createRecursiveMutex,
  type QueueHandle,
} from '@rtos/queue';
import { invalidArgument, type ObjectOptions } from '@rtos/scheduler';
import { QueueStorage } from '../queue-storage';
import type { ServedRun } from '../served-run';
import type { Services } from '../service';

/** `buffer` and `storage` are there for the static forms. */
function* create(
  run: ServedRun,
  make: (options: ObjectOptions) => Operation<QueueHandle>,
  buffer?: Address,
  storage?: Address,
): Steps<QueueHandle> {
  const { sizes } = run.kernel;
  const handle = yield* make(run.creation(sizes.queue, buffer));
  const { address, controlBlock: queue } = handle;
  run.objects.queues.add(address, viewsOf(handle), '');
  if (address === 0) return handle;
  const itemsAt = queue.itemSize === 0 ? address : (storage ?? address + sizes.queue);
  run.storages.set(address, itemsAt);
  // CMSIS-RTOS and the checks read these straight from the control block, whatever its kind.
  [queue.count, queue.capacity, queue.itemSize].forEach((value, index) =>
    run.pointers.write(address + run.structs.queueCountOffset + 4 * index, value),
  );
  if (queue.kind === 'queue' && queue.itemSize > 0) queue.store = new QueueStorage(run, queue, itemsAt);
  return handle;
}

function createAny(
  run: ServedRun,
  length: number,
  itemSize: number,
  type: number,
  buffer?: Address,
  storage?: Address,
): Steps<QueueHandle> {
  const { rtos } = run;
  if (storage !== undefined && (storage === 0) !== (itemSize === 0)) {
    throw invalidArgument(
      `${run.callName} was given ${storage === 0 ? 'no storage' : 'storage'} for items of ${itemSize} bytes.`,
      'Give it an array of the length times the item size, or NULL if the items have no size.',
    );
  }
  const isSemaphore = QUEUE_TYPES[type] === 'binary-semaphore' && length === 1 && itemSize === 0;
  const make = (options: ObjectOptions): Operation<QueueHandle> =>
    isSemaphore ? createBinarySemaphore(rtos, options) : createQueue(rtos, { ...options, length, itemSize });
  return create(run, make, buffer, storage);
}

function createLock(run: ServedRun, type: number, buffer?: Address): Steps<QueueHandle> {
  const make = QUEUE_TYPES[type] === 'recursive-mutex' ? createRecursiveMutex : createMutex;
  return create(run, (options) => make(run.rtos, options), buffer);
}

function createCounting(run: ServedRun, max: number, initial: number, buffer?: Address): Steps<QueueHandle> {
  return create(run, (options) => createCountingSemaphore(run.rtos, { ...options, max, initial }), buffer);
}

function createSet(run: ServedRun, length: number, storage?: Address, buffer?: Address): Steps<QueueHandle> {
  return create(run, (options) => createQueueSet(run.rtos, { ...options, length }), buffer, storage);
}

export const QUEUE_CREATION_SERVICES: Services = {
  xQueueGenericCreate: (run, length, itemSize, type) => createAny(run, length, itemSize, type),
  xQueueGenericCreateStatic: (run, length, itemSize, storage, buffer, type) =>
    createAny(run, length, itemSize, type, buffer, storage),
  xQueueCreateMutex: (run, type) => createLock(run, type),
  xQueueCreateMutexStatic: createLock,
  xQueueCreateCountingSemaphore: (run, max, initial) => createCounting(run, max, initial),
  xQueueCreateCountingSemaphoreStatic: createCounting,
  xQueueCreateSet: (run, length) => createSet(run, length),
  xQueueCreateSetStatic: createSet,
};
