import { FOREVER } from '@rtos/core';
import { createTimer } from '@rtos/timers';
import { expect, test } from 'vitest';
import { board, faultOf, inInterrupt, inTask, spawn } from '../../../tooling/test/kernel';
import { createBinarySemaphore, createCountingSemaphore, createQueue } from './index';

const queueOf = (rtos, length) => createQueue(rtos, { name: 'items', length, itemSize: 4 });

test.each(['send', 'sendToFront', 'overwrite', 'sendFromISR', 'sendToFrontFromISR', 'overwriteFromISR'])(
  '%s queues a copy',
  (method) =>
    inTask(function* (rtos) {
      const queue = yield* queueOf(rtos, 1);
      const reading = { volts: 3, samples: [1, 2], raw: Uint8Array.of(9) };
      yield* queue[method](reading);
      reading.volts = reading.samples[0] = reading.raw[0] = 0;
      expect(yield* queue.receive()).toEqual({ volts: 3, samples: [1, 2], raw: Uint8Array.of(9) });
    })(),
);

test(
  'looking at an item gives a copy too',
  inTask(function* (rtos) {
    const queue = yield* queueOf(rtos, 1);
    yield* queue.send({ volts: 3 });
    for (const copy of [yield* queue.peek(), yield* queue.peekFromISR(), queue.items[0]]) copy.volts = 0;
    expect(yield* queue.receive()).toEqual({ volts: 3 });
  }),
);

test(
  'a copy keeps classes, collections and rings, and shares handles and functions as pointers',
  inTask(function* (rtos) {
    class Request {
      replyTo = rtos.currentTask;
      done = () => {};
      fields = new Map([['tags', new Set([{ id: 1 }])]]);
      self = this;
    }
    const [queue, sent] = [yield* queueOf(rtos, 1), new Request()];
    yield* queue.send(sent);
    sent.fields.get('tags').clear();
    const copy = yield* queue.receive();
    expect(copy).toBeInstanceOf(Request);
    expect([copy.replyTo === sent.replyTo, copy.done === sent.done, copy.self === copy]).toEqual([
      true,
      true,
      true,
    ]);
    expect([...copy.fields.get('tags')]).toEqual([{ id: 1 }]);
  }),
);

test(
  'items come out in order, round the ring, with those sent to the front first',
  inTask(function* (rtos, system) {
    const queue = yield* queueOf(rtos, 3);
    yield* queue.send(0);
    yield* queue.receive();
    const sent = [
      yield* queue.send([1, 2]),
      yield* queue.send({ a: 'b' }),
      yield* queue.sendToFront(3),
      yield* queue.send(4),
    ];
    expect([sent, queue.count, queue.spaces]).toEqual([[true, true, true, false], 3, 0]);
    expect(queue.items).toEqual([3, [1, 2], { a: 'b' }]);
    expect(system.inspect().objects[0].items).toEqual(['3', '[1, 2]', '{a: b}']);
  }),
);

test(
  'a receive from an interrupt makes room for the most urgent sender',
  inTask(function* (rtos) {
    const queue = yield* queueOf(rtos, 1);
    yield* queue.send('first');
    for (const priority of [2, 4, 3])
      yield* spawn(rtos, `at ${priority}`, priority, () => queue.send(priority, FOREVER));
    expect(yield* inInterrupt(rtos, () => queue.receiveFromISR())).toEqual({
      ok: true,
      item: 'first',
      woke: true,
    });
    yield* rtos.yield();
    expect(queue.items).toEqual([4]);
  }),
);

test('a wait is allowed while the scheduler is suspended only before it starts', () => {
  function* sendWhileSuspended(rtos) {
    const queue = yield* queueOf(rtos, 1);
    yield* rtos.suspendAll();
    yield* queue.send(1, 10);
  }
  expect(board(sendWhileSuspended, { autoStart: false }).run()).toBe('finished');
  expect(faultOf(sendWhileSuspended)).toMatch(/^block-while-suspended/);
});

test('a task that waits on a queue is not woken by its deletion, and faults when its time is up', () => {
  let state;
  const fault = faultOf(function* (rtos) {
    const queue = yield* queueOf(rtos, 1);
    const reader = yield* spawn(rtos, 'reader', 2, () => queue.receive(5));
    yield* queue.delete();
    state = reader.state;
    yield* rtos.delay(10);
  });
  expect([state, fault]).toEqual([
    'blocked',
    expect.stringMatching(/^use-after-delete: xQueueReceive used queue "items"/),
  ]);
});

test.each([
  [(rtos) => queueOf(rtos, 0), 'given 0 as the length'],
  [(rtos) => createCountingSemaphore(rtos, { max: 2, initial: 3 }), 'given 2 as the maximum count'],
  [
    function* (rtos) {
      yield* (yield* queueOf(rtos, 2)).overwrite(1);
    },
    'only on a queue of length 1',
  ],
  [
    function* (rtos) {
      yield* (yield* queueOf(rtos, 2)).receive(0.5);
    },
    'given 0.5 as a number of ticks',
  ],
])('a bad argument is a fault: %#', (body, message) => expect(faultOf(body)).toContain(message));

test(
  'the registry renames, leaves out what does not fit, and forgets what is deleted',
  inTask(
    function* (rtos) {
      const [a, b, c] = [
        yield* queueOf(rtos, 1),
        yield* createBinarySemaphore(rtos),
        yield* queueOf(rtos, 1),
      ];
      const names = () => [a, b, c].map(({ registeredName }) => registeredName);
      yield* a.register();
      yield* b.register('old');
      yield* b.register('new');
      yield* c.register('late');
      expect(names()).toEqual(['items', 'new', undefined]);
      yield* a.delete();
      yield* c.register('late');
      yield* b.unregister();
      expect(names()).toEqual([undefined, undefined, 'late']);
    },
    { settings: { queueRegistrySize: 2 } },
  ),
);

test(
  "the timer task's queue takes a place in the registry",
  inTask(
    function* (rtos) {
      yield* createTimer(rtos, { period: 1 }, function* () {});
      const queue = yield* queueOf(rtos, 1);
      yield* queue.register();
      expect(queue.registeredName).toBeUndefined();
    },
    { settings: { queueRegistrySize: 1, useTimers: true } },
  ),
);
