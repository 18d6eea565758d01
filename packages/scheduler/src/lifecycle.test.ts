import { FOREVER } from '@rtos/core';
import { expect, test } from 'vitest';
import { board, faultOf, inTask, spawn } from '../../../tooling/test/kernel';

test(
  'deleting another task frees its memory at once, and runs none of its finally blocks',
  inTask(function* (rtos) {
    const before = rtos.heap.freeBytes;
    let cleanedUp = false;
    const victim = yield* spawn(rtos, 'victim', 2, function* () {
      try {
        yield* rtos.delay(5);
      } finally {
        cleanedUp = true;
      }
    });
    yield* victim.delete();
    expect([rtos.heap.freeBytes, victim.exists, victim.state]).toEqual([before, false, 'deleted']);
    yield* rtos.delay(10);
    expect(cleanedUp).toBe(false);
  }),
);

test(
  'a task that deletes itself is freed only when the idle task runs',
  inTask(function* (rtos) {
    const before = rtos.heap.freeBytes;
    let wentOn = false;
    yield* spawn(rtos, 'brief', 2, function* () {
      try {
        yield* rtos.currentTask.delete();
      } finally {
        wentOn = true;
      }
    });
    yield* rtos.work(5000);
    expect(rtos.tasks.map(({ name, state }) => `${name} ${state}`)).toEqual([
      'test running',
      'IDLE ready',
      'brief deleted',
    ]);
    expect(rtos.heap.freeBytes).toBeLessThan(before);
    yield* rtos.delay(1);
    expect([rtos.tasks.length, rtos.heap.freeBytes, wentOn]).toEqual([2, before, false]);
  }),
);

test('a call on a deleted task is a fault', () => {
  const fault = faultOf(function* (rtos) {
    const task = yield* spawn(rtos, 'gone', 0, function* () {});
    yield* task.delete();
    yield* task.resume();
  });
  expect(fault).toMatch(/^use-after-delete: vTaskResume used task "gone"/);
});

test(
  'a task with no room for its stack is not made, and takes nothing',
  inTask(function* (rtos) {
    const before = rtos.heap.freeBytes;
    const task = yield* rtos.createTask({ name: 'huge', priority: 2, stackDepth: 100_000 }, function* () {});
    expect([task.exists, task.address, rtos.heap.freeBytes, rtos.tasks.length]).toEqual([
      false,
      0,
      before,
      2,
    ]);
  }),
);

test('a task that main deletes never runs', () => {
  const ran = [];
  board(function* (rtos) {
    yield* spawn(rtos, 'kept', 1, function* () {
      ran.push('kept');
    });
    yield* (yield* spawn(rtos, 'dropped', 2, function* () {
      ran.push('dropped');
    })).delete();
  }).run();
  expect(ran).toEqual(['kept']);
});

test("ending the scheduler frees the kernel's own tasks, stops the tick and goes back to main", () => {
  const seen = [];
  const system = board(
    function* (rtos) {
      yield* spawn(rtos, 'ender', 1, function* () {
        yield* rtos.delay(3);
        yield* rtos.endScheduler();
        seen.push('the task went on');
      });
      yield* rtos.startScheduler();
      yield* rtos.unmaskInterrupts();
      yield* rtos.work(5000);
      seen.push(rtos.schedulerState, rtos.tickCount, ...rtos.tasks.map(({ name }) => name));
    },
    { settings: { useTimers: true } },
  );
  expect([system.run(), system.now]).toEqual(['finished', 8000]);
  expect(seen).toEqual(['not-started', 3, 'ender']);
});

test('the scheduler is started once, from main, and ended from a task', () => {
  expect(faultOf((rtos) => rtos.startScheduler())).toContain('called again, or outside main');
  const system = board((rtos) => rtos.endScheduler());
  system.run();
  expect(system.fault.message).toContain('outside a task');
});

test('a call that has to wait before the scheduler starts is a fault', () => {
  const system = board((rtos) => rtos.delay(FOREVER));
  system.run();
  expect(system.fault.message).toContain('the scheduler is not running');
});
