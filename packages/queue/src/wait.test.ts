import { FOREVER, type Operation } from '@rtos/core';
import type { Rtos } from '@rtos/system';
import { describe, expect, test } from 'vitest';
import { faultOf, inTask, spawn } from '../../../tooling/test/kernel';
import { createBinarySemaphore, createMutex, createQueue, Queue, RecursiveMutex } from './index';

/** Leaves a tick and an interrupt waiting under a mask, which the end of the next call's first look lifts. */
function* holdOff(rtos: Rtos, handler: () => Operation<unknown>) {
  rtos.attachInterrupt({ name: 'device', irq: 1, priority: 0xa0, at: [500] }, handler);
  yield* rtos.maskInterrupts();
  yield* rtos.work(1500);
}

describe('when its time runs out just as an interrupt makes it possible', () => {
  test(
    'a receive gets a last look',
    inTask(function* (rtos) {
      const queue = yield* createQueue<number>(rtos, { length: 1, itemSize: 4 });
      yield* holdOff(rtos, () => queue.sendFromISR(7));
      expect([yield* queue.receive(1), rtos.now]).toEqual([7, 1500]);
    }),
  );

  test(
    'a send does not',
    inTask(function* (rtos) {
      const queue = yield* createQueue<number>(rtos, { length: 1, itemSize: 4 });
      yield* queue.send(1);
      yield* holdOff(rtos, () => queue.receiveFromISR());
      expect([yield* queue.send(2, 1), queue.count]).toEqual([false, 0]);
    }),
  );
});

test(
  'with time left, a call that an interrupt has made possible does not wait',
  inTask(function* (rtos) {
    const queue = yield* createQueue<number>(rtos, { length: 1, itemSize: 4 });
    yield* holdOff(rtos, () => queue.sendFromISR(7));
    const { switchCount } = rtos.kernel;
    expect([yield* queue.receive(5), rtos.kernel.switchCount]).toEqual([7, switchCount]);
  }),
);

test(
  'a tick that gets in after the first look comes off the wait',
  inTask(function* (rtos) {
    const queue = yield* createQueue<number>(rtos, { length: 1, itemSize: 4 });
    yield* holdOff(rtos, function* () {});
    expect([yield* queue.receive(3), rtos.tickCount]).toEqual([undefined, 3]);
  }),
);

test.each([0, 1])(
  'a task that is woken for nothing again and again keeps waiting, with queueBlock %i',
  (queueBlock) => {
    inTask(
      function* (rtos) {
        const semaphore = yield* createBinarySemaphore(rtos);
        const waiter = yield* spawn(rtos, 'waiter', 2, () => semaphore.take(FOREVER));
        for (let pass = 0; pass < 8000; pass++) {
          yield* rtos.suspendAll();
          yield* semaphore.give();
          yield* semaphore.take();
          yield* rtos.resumeAll();
        }
        expect(waiter.state).toBe('blocked');
      },
      { costs: { queueBlock } },
    )();
  },
);

test('a semaphore that was overwritten past its length has a wrapped count of spaces, and a wait to send spins', () => {
  const fault = faultOf(
    function* (rtos) {
      const asQueue = new Queue((yield* createBinarySemaphore(rtos)).controlBlock);
      yield* asQueue.overwrite(0);
      yield* asQueue.overwrite(0);
      expect([asQueue.count, asQueue.spaces]).toEqual([2, 0xffff_ffff]);
      yield* asQueue.send(0, 5);
    },
    { stepLimit: 1000 },
  );
  expect(fault).toMatch(/^time-stands-still/);
});

test(
  'a reset mutex forgets its depth, and its holder keeps a lent priority',
  inTask(function* (rtos) {
    const mutex = yield* createMutex(rtos);
    const recursive = new RecursiveMutex(mutex.controlBlock);
    yield* recursive.take();
    yield* spawn(rtos, 'urgent', 3, () => mutex.take(FOREVER));
    yield* new Queue(mutex.controlBlock).reset();
    expect([yield* recursive.give(), mutex.holder, rtos.currentTask.priority]).toEqual([false, undefined, 3]);
  }),
);
