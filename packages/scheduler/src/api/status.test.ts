import { FOREVER } from '@rtos/core';
import { heap1 } from '@rtos/heap-1';
import { createMutex } from '@rtos/queue';
import { expect, test } from 'vitest';
import { board, faultOf, inTask, spawn } from '../../../../tooling/test/kernel';

const TRACE = {
  settings: {
    useTraceFacility: true,
    useStatsFormatting: true,
    generateRunTimeStats: true,
    maxTaskNameLength: 8,
  },
};

function* oneInEachState(rtos) {
  yield* spawn(rtos, 'waits', 2, () => rtos.takeNotification(FOREVER));
  yield* spawn(rtos, 'sleeps', 3, () => rtos.delay(50));
  yield* spawn(rtos, 'paused', 4, () => rtos.currentTask.suspend());
  yield* spawn(rtos, 'gone', 5, () => rtos.currentTask.delete());
}

test(
  'the task list has the ready tasks from the top, then the delayed, the deleted and the rest',
  inTask(function* (rtos) {
    yield* oneInEachState(rtos);
    yield* rtos.useStack(40);
    expect((yield* rtos.status.taskList()).split('\r\n')).toEqual([
      'test   \tX\t1\t100\t1',
      'IDLE   \tR\t0\t110\t2',
      'sleeps \tB\t3\t110\t4',
      'gone   \tD\t5\t110\t6',
      'waits  \tB\t2\t110\t3',
      'paused \tS\t4\t110\t5',
      '',
    ]);
  }, TRACE),
);

test(
  'forEach visits the tasks that all gives, with the scheduler suspended',
  inTask(function* (rtos) {
    yield* oneInEachState(rtos);
    const visits = [];
    const count = yield* rtos.status.forEach(function* (task) {
      visits.push([task.name, rtos.schedulerState]);
    });
    expect([count, rtos.schedulerState]).toEqual([6, 'running']);
    expect(visits).toEqual((yield* rtos.status.all()).map(({ name }) => [name, 'suspended']));
  }, TRACE),
);

test(
  "a task's status has both its priorities, and the time of the turn that it is in",
  inTask(function* (rtos) {
    const mutex = yield* createMutex(rtos);
    yield* mutex.take();
    yield* spawn(rtos, 'urgent', 4, () => mutex.take(FOREVER));
    yield* rtos.work(250);
    const { task, ...status } = yield* rtos.status.of(rtos.currentTask);
    expect(task).toBe(rtos.currentTask);
    expect(status).toEqual({
      name: 'test',
      number: 1,
      state: 'running',
      priority: 4,
      basePriority: 1,
      runCycles: 250,
      stackAddress: 0x2000_0008,
      stackHighWaterMark: 110,
    });
  }, TRACE),
);

test(
  'a status has 0 for what the settings leave out',
  inTask(
    function* (rtos) {
      yield* rtos.work(250);
      expect(yield* rtos.status.of(rtos.currentTask)).toMatchObject({
        priority: 1,
        basePriority: 0,
        runCycles: 0,
      });
      expect(rtos.status.totalRunCycles).toBe(0);
    },
    { settings: { useTraceFacility: true, useMutexes: false } },
  ),
);

test('run time is counted from the start of the scheduler', () => {
  let seen;
  board(function* (rtos) {
    yield* rtos.work(90_000);
    yield* spawn(rtos, 'brief', 2, () => rtos.work(50));
    yield* spawn(rtos, 'busy', 1, function* () {
      yield* rtos.work(2500);
      yield* rtos.delay(8);
      seen = [
        rtos.status.totalRunCycles,
        rtos.idleTask.runPercent,
        ...(yield* rtos.status.runTimeTable()).split('\r\n'),
      ];
    });
  }, TRACE).run();
  expect(seen).toEqual([
    10_000,
    74,
    'busy   \t2500\t\t25%',
    'IDLE   \t7450\t\t74%',
    'brief  \t50\t\t<1%',
    '',
  ]);
});

test(
  'the two tables borrow 36 bytes a task from the heap, and are empty without them',
  inTask(function* (rtos) {
    const before = rtos.heap.freeBytes;
    yield* rtos.status.taskList();
    expect([rtos.heap.freeBytes, rtos.heap.minimumEverFreeBytes]).toEqual([before, before - 2 * 36 - 8]);
    yield* rtos.work(500);
    while (yield* rtos.heap.allocate(8));
    expect([yield* rtos.status.taskList(), yield* rtos.status.runTimeTable()]).toEqual(['', '']);
  }, TRACE),
);

test('so on heap_1 the task list is a fault', () => {
  expect(faultOf((rtos) => rtos.status.taskList(), { ...TRACE, heap: heap1() })).toMatch(/^heap-1-free/);
});

test(
  'a task is found by its name as it was cut, and a live one before a deleted one',
  inTask(function* (rtos) {
    const live = yield* spawn(rtos, 'long-winded', 2, () => rtos.currentTask.suspend());
    yield* spawn(rtos, 'long-winded', 2, () => rtos.currentTask.delete());
    expect(yield* rtos.status.find('long-wi')).toBe(live);
    expect(yield* rtos.status.find('nobody')).toBeUndefined();
  }, TRACE),
);

test('a name that is too long to be found is a fault', () => {
  expect(faultOf((rtos) => rtos.status.find('long-win'), TRACE)).toContain('cut to 7 characters');
});
