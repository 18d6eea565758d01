import { FOREVER } from '@rtos/core';
import { expect, test } from 'vitest';
import { faultOf, inInterrupt, inTask, spawn } from '../../../tooling/test/kernel';
import { createBatchingBuffer, createMessageBuffer, createStreamBuffer } from './index';

/** A more urgent task that reads for ever. Gives what it has read, a list for each call. */
function* reader(rtos, buffer, wait = FOREVER) {
  const reads = [];
  yield* spawn(rtos, 'reader', 2, function* () {
    for (;;) reads.push([...(yield* buffer.receive(100, wait))]);
  });
  return reads;
}

test(
  'a stream wakes its reader at the trigger level, and gives what there is when the time is up',
  inTask(function* (rtos) {
    const stream = yield* createStreamBuffer(rtos, { size: 8, triggerLevel: 3 });
    const reads = yield* reader(rtos, stream, 5);
    for (const byte of [1, 2, 3, 4]) yield* stream.send([byte]);
    expect(reads).toEqual([[1, 2, 3]]);
    yield* rtos.delay(6);
    expect(reads).toEqual([[1, 2, 3], [4]]);
  }),
);

test(
  'a batching buffer wakes its reader at the trigger level, and gives it nothing until it holds more',
  inTask(function* (rtos) {
    const batches = yield* createBatchingBuffer(rtos, { size: 8, triggerLevel: 3 });
    yield* batches.send([1, 2]);
    const reads = yield* reader(rtos, batches, 5);
    yield* batches.send([3]);
    expect(reads).toEqual([[]]);
    yield* rtos.delay(6);
    expect(reads).toEqual([[], []]);
    yield* batches.send([4]);
    yield* batches.send([5]);
    expect(reads).toEqual([[], [], [1, 2, 3, 4]]);
    expect((yield* inInterrupt(rtos, () => batches.receiveFromISR(8))).data).toEqual(Uint8Array.of(5));
  }),
);

test(
  'a stream takes what fits, and a static one holds a byte less',
  inTask(
    function* (rtos) {
      const written = [];
      for (const storage of ['heap', 'static']) {
        const stream = yield* createStreamBuffer(rtos, { size: 4, storage });
        written.push(yield* stream.send([1, 2, 3, 4, 5]), stream.isFull);
      }
      expect(written).toEqual([4, true, 3, true]);
    },
    { settings: { supportStaticAllocation: true } },
  ),
);

test(
  'a message goes in and comes out whole or not at all',
  inTask(function* (rtos) {
    const messages = yield* createMessageBuffer(rtos, { size: 12 });
    expect([yield* messages.send([1, 2, 3]), yield* messages.send([4, 5]), messages.spaces]).toEqual([
      3, 0, 5,
    ]);
    expect([yield* messages.send(new Uint8Array(9), FOREVER), rtos.now]).toEqual([0, 0]);
    expect([(yield* messages.receive(2)).length, messages.nextLength]).toEqual([0, 3]);
    expect([yield* messages.receive(3), messages.isEmpty]).toEqual([Uint8Array.of(1, 2, 3), true]);
  }),
);

test(
  'callbacks run in place of waking the other end, which is then up to the design',
  inTask(
    function* (rtos) {
      const calls = [];
      const note = (what) =>
        function* (fromISR) {
          calls.push([what, fromISR]);
        };
      const stream = yield* createStreamBuffer(rtos, {
        size: 8,
        triggerLevel: 2,
        onSent: note('sent'),
        onReceived: note('received'),
      });
      const reads = yield* reader(rtos, stream);
      yield* stream.send([1]);
      yield* stream.send([2]);
      yield* inInterrupt(rtos, () => stream.sendFromISR([3]));
      expect([calls.splice(0), reads]).toEqual([
        [
          ['sent', false],
          ['sent', true],
        ],
        [],
      ]);

      expect(yield* inInterrupt(rtos, () => stream.receiveCompletedFromISR())).toEqual({
        ok: false,
        woke: false,
      });
      expect(yield* inInterrupt(rtos, () => stream.sendCompletedFromISR())).toEqual({ ok: true, woke: true });
      yield* rtos.yield();
      expect([calls, reads]).toEqual([[['received', false]], [[1, 2, 3]]]);
    },
    { settings: { useStreamBufferCallbacks: true } },
  ),
);

test(
  'a buffer waits on the notification that it is told to, until it is reset',
  inTask(
    function* (rtos) {
      const stream = yield* createStreamBuffer(rtos, { size: 8 });
      yield* stream.setNotificationIndex(1);
      const reads = yield* reader(rtos, stream);
      const task = rtos.tasks.at(-1);
      yield* task.notifyGive(0);
      expect([reads, yield* stream.reset()]).toEqual([[], false]);
      yield* task.notifyGive(1);
      expect(reads).toEqual([[]]);

      const unused = yield* createStreamBuffer(rtos, { size: 8 });
      yield* unused.setNotificationIndex(1);
      expect([yield* unused.resetFromISR(), unused.notificationIndex]).toEqual([true, 0]);
    },
    { settings: { notificationEntries: 2 } },
  ),
);

test(
  'a receive leaves the bytes that came after its look',
  inTask(function* (rtos) {
    const stream = yield* createStreamBuffer(rtos, { size: 8 });
    yield* stream.send([1]);
    rtos.attachInterrupt({ name: 'uart', irq: 1, priority: 0xa0 }, () => stream.sendFromISR([2]));
    yield* rtos.maskInterrupts();
    yield* rtos.interrupts.setPending(1);
    expect([yield* stream.receive(8, 5), stream.bytesAvailable]).toEqual([Uint8Array.of(1), 1]);
  }),
);

test('a send that has to wait under a mask stops the run, and does not hang it', () => {
  const fault = faultOf(
    function* (rtos) {
      const stream = yield* createStreamBuffer(rtos, { size: 1 });
      yield* stream.send([1]);
      yield* rtos.enterCritical();
      yield* stream.send([2], 5);
    },
    { stepLimit: 1000 },
  );
  expect(fault).toMatch(/^time-stands-still/);
});

test('a second writer that has to wait is a fault', () => {
  const fault = faultOf(function* (rtos) {
    const stream = yield* createStreamBuffer(rtos, { size: 1 });
    yield* stream.send([1]);
    yield* spawn(rtos, 'first', 2, () => stream.send([2], FOREVER));
    yield* stream.send([3], 1);
  });
  expect(fault).toMatch(/^second-writer/);
});

test('waking a reader that has been deleted is a fault', () => {
  const fault = faultOf(function* (rtos) {
    const stream = yield* createStreamBuffer(rtos, { size: 8 });
    yield* reader(rtos, stream);
    yield* rtos.tasks.at(-1).delete();
    yield* stream.send([1]);
  });
  expect(fault).toMatch(/^use-after-delete: xStreamBufferSend used task "reader"/);
});

test.each([
  [(rtos) => createStreamBuffer(rtos, { size: 4, triggerLevel: 5 }), 'can never reach'],
  [(rtos) => createMessageBuffer(rtos, { size: 4 }), 'given 4 as the size'],
  [
    function* (rtos) {
      yield* (yield* createStreamBuffer(rtos, { size: 4 })).setNotificationIndex(1);
    },
    'cannot be set to 1',
  ],
])('a bad argument is a fault: %#', (body, message) => expect(faultOf(body)).toContain(message));
