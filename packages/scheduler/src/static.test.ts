import { createEventGroup } from '@rtos/event-groups';
import {
  createBinarySemaphore,
  createCountingSemaphore,
  createMutex,
  createQueue,
  createQueueSet,
  createRecursiveMutex,
} from '@rtos/queue';
import { createBatchingBuffer, createMessageBuffer, createStreamBuffer } from '@rtos/stream-buffer';
import { createTimer } from '@rtos/timers';
import { expect, test } from 'vitest';
import { faultOf, inTask } from '../../../tooling/test/kernel';

const BOTH = { settings: { supportStaticAllocation: true, useTimers: true, useTraceFacility: true } };
const NO_HEAP = { heap: undefined, settings: { ...BOTH.settings, supportDynamicAllocation: false } };

const KINDS = {
  task: (rtos, options) =>
    rtos.createTask({ name: 'other', priority: 0, ...options }, () => rtos.currentTask.suspend()),
  queue: (rtos, options) => createQueue(rtos, { length: 4, itemSize: 4, ...options }),
  'queue-set': (rtos, options) => createQueueSet(rtos, { length: 4, ...options }),
  'binary-semaphore': createBinarySemaphore,
  'counting-semaphore': (rtos, options) => createCountingSemaphore(rtos, { max: 3, ...options }),
  mutex: createMutex,
  'recursive-mutex': createRecursiveMutex,
  'event-group': createEventGroup,
  timer: (rtos, options) => createTimer(rtos, { period: 5, ...options }, function* () {}),
  'stream-buffer': (rtos, options) => createStreamBuffer(rtos, { size: 16, ...options }),
  'batching-buffer': (rtos, options) => createBatchingBuffer(rtos, { size: 16, ...options }),
  'message-buffer': (rtos, options) => createMessageBuffer(rtos, { size: 16, ...options }),
};
const EACH = Object.entries(KINDS);

test.each(EACH)('a static %s takes nothing from the heap, and gives nothing back', (_, create) =>
  inTask(function* (rtos) {
    const before = rtos.heap.blocks;
    const object = yield* create(rtos, { storage: 'static' });
    expect([object.exists, object.isStatic, rtos.heap.blocks]).toEqual([true, true, before]);
    yield* object.delete();
    expect([object.exists, rtos.heap.blocks]).toEqual([false, before]);
  }, BOTH)(),
);

test.each(EACH)('deleting a %s gives back all that it took from the heap', (_, create) =>
  inTask(function* (rtos) {
    const before = rtos.heap.freeBytes;
    const object = yield* create(rtos, {});
    expect(object.isStatic).toBe(false);
    expect(rtos.heap.freeBytes).toBeLessThan(before);
    yield* object.delete();
    expect(rtos.heap.freeBytes).toBe(before);
  }, BOTH)(),
);

test.each(EACH)('deleting a %s twice is a fault', (_, create) => {
  const fault = faultOf(function* (rtos) {
    const object = yield* create(rtos, {});
    yield* object.delete();
    yield* object.delete();
  }, BOTH);
  expect(fault).toMatch(/^use-after-delete/);
});

test.each(EACH)('a %s with no room has a NULL handle, and using it is a fault', (_, create) => {
  const fault = faultOf(function* (rtos) {
    while (yield* rtos.heap.allocate(8));
    const object = yield* create(rtos, {});
    expect([object.exists, object.address]).toEqual([false, 0]);
    yield* object.delete();
  }, BOTH);
  expect(fault).toMatch(/^null-handle/);
});

test.each(EACH)('a %s keeps a number for trace tools', (kind, create) =>
  inTask(function* (rtos) {
    const object = yield* create(rtos, {});
    expect(object.number).toBe(0);
    yield* object.setNumber(7);
    expect([object.number, object.kind ?? 'task']).toEqual([7, kind]);
  }, BOTH)(),
);

test(
  'a system with no heap has every kind of object, each in memory of its own',
  inTask(function* (rtos, system) {
    const addresses = [];
    for (const [, create] of EACH) addresses.push((yield* create(rtos, { storage: 'static' })).address);
    expect(new Set([0, ...addresses]).size).toBe(EACH.length + 1);
    expect(rtos.tasks.map(({ name, isStatic }) => [name, isStatic])).toEqual(
      ['test', 'IDLE', 'Tmr Svc', 'other'].map((name) => [name, true]),
    );
    expect([system.inspect().heap, rtos.heap.freeBytes]).toEqual([undefined, undefined]);
    yield* rtos.tasks.at(-1).delete();
  }, NO_HEAP),
);

test(
  'creating and deleting a static object again and again uses one buffer',
  inTask(function* (rtos) {
    const first = yield* KINDS.queue(rtos, { storage: 'static' });
    yield* first.delete();
    expect((yield* KINDS.queue(rtos, { storage: 'static' })).address).toBe(first.address);
  }, NO_HEAP),
);

test.each(EACH)('a %s is refused the kind of memory that the system lacks', (_, create) => {
  const timers = { settings: { useTimers: true } };
  expect(faultOf((rtos) => create(rtos, { storage: 'static' }), timers)).toMatch(
    /Static is not available, because configSUPPORT_STATIC_ALLOCATION is 0/,
  );
  expect(faultOf((rtos) => create(rtos, {}), NO_HEAP)).toContain('configSUPPORT_DYNAMIC_ALLOCATION is 0');
  expect(faultOf((rtos) => create(rtos, {}), { ...BOTH, heap: undefined })).toContain(
    'needs a heap, and this system has none',
  );
});
