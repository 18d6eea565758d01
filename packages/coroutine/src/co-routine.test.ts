import { createQueue } from '@rtos/queue';
import { describe, expect, test } from 'vitest';
import { faultOf, inInterrupt, inTask } from '../../../tooling/test/kernel';
import {
  createCoRoutine,
  receiveFromCoRoutineFromISR,
  scheduleCoRoutines,
  sendToCoRoutineFromISR,
} from './index';

const ON = { settings: { useCoRoutines: true, useIdleHook: true } };

function routine(rtos, priority, round) {
  return createCoRoutine(rtos, { name: 'looper', priority }, function* (self) {
    for (;;) yield* round(self);
  });
}

function* turns(rtos, count) {
  for (let turn = 0; turn < count; turn++) yield* scheduleCoRoutines(rtos);
}

test(
  'one takes a control block from the heap and no stack, and too high a priority is lowered',
  inTask(function* (rtos) {
    const before = rtos.heap.freeBytes;
    const self = yield* routine(rtos, 9, (self) => self.delay(0));
    expect([before - rtos.heap.freeBytes, self.priority]).toEqual([56 + 8, 1]);
  }, ON),
);

test(
  'each call gives one turn, to the most urgent, and equals take turns',
  inTask(function* (rtos) {
    const log = [];
    for (const [name, priority, ticks] of [
      ['a', 0, 0],
      ['b', 0, 0],
      ['urgent', 1, 1],
    ]) {
      yield* routine(rtos, priority, function* (self) {
        log.push(name);
        yield* self.delay(ticks);
      });
    }
    yield* turns(rtos, 4);
    yield* rtos.delay(1);
    yield* turns(rtos, 2);
    expect(log).toEqual(['urgent', 'a', 'b', 'a', 'urgent', 'b']);
  }, ON),
);

describe.each([{}, { initialTickCount: 0xffff - 4, use16BitTicks: true }])('%o', (ticks) => {
  test(
    "from the idle hook they run on the idle task's stack, and tasks preempt them",
    inTask(
      function* (rtos) {
        const starts = [];
        yield* routine(rtos, 0, function* (self) {
          starts.push(rtos.now);
          yield* rtos.withStack(80, () => rtos.work(1500));
          yield* self.delay(3);
        });
        rtos.setHook('idle', () => scheduleCoRoutines(rtos));
        yield* rtos.delay(1);
        expect(rtos.now).toBe(1000);
        yield* rtos.delay(9);
        // A delay counts from the tick at which the turn began.
        expect([starts, rtos.idleTask.stackHighWaterMark]).toEqual([[0, 3000, 6000, 9000], 110 - 20]);
      },
      { settings: { ...ON.settings, ...ticks } },
    ),
  );
});

test(
  'a send that wakes a peer as urgent as itself ends its turn',
  inTask(function* (rtos) {
    const queue = yield* createQueue(rtos, { length: 4, itemSize: 4 });
    const log = [];
    yield* routine(rtos, 1, function* (self) {
      log.push(`got ${(yield* self.receive(queue, 100)).count}`);
    });
    const item = { count: 0 };
    yield* routine(rtos, 0, function* (self) {
      item.count++;
      log.push(`sent ${yield* self.send(queue, item)}`);
    });
    yield* turns(rtos, 5);
    expect(log).toEqual(['got 1', 'sent true', 'got 2']);
  }, ON),
);

test(
  'a send and a receive give up when their time is over',
  inTask(function* (rtos) {
    const [full, empty] = [
      yield* createQueue(rtos, { length: 1, itemSize: 4 }),
      yield* createQueue(rtos, { length: 1, itemSize: 4 }),
    ];
    const log = [];
    yield* routine(rtos, 0, function* (self) {
      for (const wait of [0, 0, 2]) log.push([yield* self.send(full, 1, wait), rtos.tickCount]);
      log.push([yield* self.receive(empty, 3), rtos.tickCount]);
      yield* self.delay(100);
    });
    rtos.setHook('idle', () => scheduleCoRoutines(rtos));
    yield* rtos.delay(10);
    expect(log).toEqual([
      [true, 0],
      [false, 0],
      [false, 2],
      [undefined, 5],
    ]);
  }, ON),
);

test(
  'one interrupt wakes one receiver at most',
  inTask(function* (rtos) {
    const queue = yield* createQueue(rtos, { length: 2, itemSize: 4 });
    const log = [];
    for (const name of ['a', 'b']) {
      yield* routine(rtos, 0, function* (self) {
        log.push(`${name} ${yield* self.receive(queue, 100)}`);
        yield* self.delay(100);
      });
    }
    yield* turns(rtos, 2);
    const last = yield* inInterrupt(rtos, function* () {
      let result = { woke: false };
      for (const item of [1, 2, 3]) result = yield* sendToCoRoutineFromISR(queue, item, result.woke);
      return result;
    });
    yield* turns(rtos, 4);
    expect([last, log, queue.items]).toEqual([{ ok: false, woke: true }, ['a 1'], [2]]);
  }, ON),
);

test(
  'an interrupt that receives wakes a sender',
  inTask(function* (rtos) {
    const queue = yield* createQueue(rtos, { length: 1, itemSize: 4 });
    let next = 0;
    yield* routine(rtos, 0, (self) => self.send(queue, next++, 100));
    yield* turns(rtos, 2);
    const results = yield* inInterrupt(rtos, function* () {
      return [yield* receiveFromCoRoutineFromISR(queue), yield* receiveFromCoRoutineFromISR(queue)];
    });
    yield* turns(rtos, 1);
    expect(results).toEqual([
      { ok: true, item: 0, woke: true },
      { ok: false, item: undefined, woke: false },
    ]);
    expect(queue.items).toEqual([1]);
  }, ON),
);

test.each([
  ['ends', function* () {}, /^task-returned: The function of co-routine/],
  ['schedules', (rtos) => scheduleCoRoutines(rtos), /during a turn of a co-routine/],
  ["makes a task's wait", (rtos) => rtos.delay(1), /^idle-blocks/],
  ['is no generator', () => {}, /^missing-yield-star/],
])('one that %s is a fault', (_, body, message) => {
  const fault = faultOf(function* (rtos) {
    yield* createCoRoutine(rtos, { priority: 0 }, () => body(rtos));
    rtos.setHook('idle', () => scheduleCoRoutines(rtos));
    yield* rtos.delay(1);
  }, ON);
  expect(fault).toMatch(message);
});

test("a task cannot make a co-routine's calls", () => {
  const fault = faultOf(function* (rtos) {
    yield* (yield* routine(rtos, 0, (self) => self.delay(1))).delay(1);
  }, ON);
  expect(fault).toContain('crDELAY was called for co-routine "looper" outside its own code');
});
