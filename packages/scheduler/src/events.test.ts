import { type EventType, FOREVER, type Operation, type RtosEvent } from '@rtos/core';
import { createEventGroup } from '@rtos/event-groups';
import { createBinarySemaphore, createQueue } from '@rtos/queue';
import { createMessageBuffer } from '@rtos/stream-buffer';
import type { Rtos } from '@rtos/system';
import { expect, test } from 'vitest';
import { board, inTask, spawn } from '../../../tooling/test/kernel';

function eventsOf<Type extends EventType>(
  type: Type,
  body: (rtos: Rtos) => Operation<unknown>,
): RtosEvent<Type>[] {
  const events: RtosEvent<Type>[] = [];
  inTask(function* (rtos, system) {
    const subscription = system.bus.on(type).subscribe((event) => events.push(event));
    yield* body(rtos);
    subscription.unsubscribe();
  })();
  return events;
}

test('a suspension is reported once it lasts, and one inside a call is not', () => {
  const events = eventsOf('suspensionChanged', function* (rtos) {
    yield* rtos.delay(1);
    yield* rtos.suspendAll();
    yield* rtos.work(5);
    yield* rtos.resumeAll();
  });
  expect(events.map(({ at, depth }) => [at, depth])).toEqual([
    [1000, 1],
    [1005, 0],
  ]);
});

test('a call starts under its C name', () => {
  const events = eventsOf('callStarted', function* (rtos) {
    yield* (yield* createQueue(rtos, { length: 1, itemSize: 4 })).delete();
    yield* (yield* createBinarySemaphore(rtos)).delete();
  });
  expect(events.map(({ name }) => name)).toEqual([
    'xQueueCreate',
    'vQueueDelete',
    'xSemaphoreCreateBinary',
    'vSemaphoreDelete',
  ]);
});

test('an event group reports its bits as its level', () => {
  const events = eventsOf('levelChanged', function* (rtos) {
    const group = yield* createEventGroup(rtos);
    yield* group.set(5);
    yield* group.clear(1);
  });
  expect(events.map(({ level }) => level)).toEqual([5, 4]);
});

test('only a message that is too long for its reader is reported as refused', () => {
  const events = eventsOf('messageRefused', function* (rtos) {
    const buffer = yield* createMessageBuffer(rtos, { size: 32 });
    yield* buffer.send([1, 2, 3]);
    yield* buffer.receive(2);
    yield* buffer.receive(3);
  });
  expect(events).toMatchObject([{ messageBytes: 3, roomBytes: 2 }]);
});

test('an access to memory says whether it writes', () => {
  const events = eventsOf('memoryAccessed', function* (rtos) {
    const address = yield* rtos.heap.allocate(4);
    yield* rtos.write(address, yield* rtos.read(address));
  });
  expect(events.map(({ isWrite }) => isWrite)).toEqual([false, true]);
});

test('ticks on which nothing is due are reported as one', () => {
  const events: RtosEvent<'ticksSkipped'>[] = [];
  const system = board(function* (rtos) {
    yield* spawn(rtos, 'task', 1, () => rtos.delay(50));
  });
  system.bus.on('ticksSkipped').subscribe((event) => events.push(event));
  system.runFor(50_001);
  expect(events).toMatchObject([{ count: 49, tickCount: 49 }]);
});

test('a task that waits for ever under a mask, and runs on, is reported as suspended', () => {
  let id = 0;
  const events = eventsOf('taskSuspended', function* (rtos) {
    ({ id } = yield* spawn(rtos, 'stranded', 2, function* () {
      yield* rtos.enterCritical();
      yield* rtos.takeNotification(FOREVER);
      yield* rtos.exitCritical();
    }));
  });
  expect(events.map(({ task }) => task)).toEqual([id]);
});
