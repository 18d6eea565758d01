import { FOREVER } from '@rtos/core';
import { expect, test } from 'vitest';
import { faultOf, inInterrupt, inTask, spawn } from '../../../../tooling/test/kernel';

const TAGS = { settings: { useApplicationTaskTag: true } };
const THREE = { settings: { notificationEntries: 3 } };

test(
  "a tag that is a function is the task's hook, and runs in the caller",
  inTask(function* (rtos) {
    const other = yield* spawn(rtos, 'other', 0, function* () {});
    expect([other.tag, yield* other.callHook()]).toEqual([undefined, undefined]);
    yield* other.setTag(function* (cycles) {
      yield* rtos.work(cycles);
      return rtos.currentTask.name;
    });
    expect([yield* other.callHook(30), rtos.now, rtos.currentTask.tag]).toEqual(['test', 30, undefined]);
  }, TAGS),
);

test('calling a tag that is no function is a fault', () => {
  const fault = faultOf(function* (rtos) {
    yield* rtos.currentTask.setTag(4);
    yield* rtos.currentTask.callHook();
  }, TAGS);
  expect(fault).toContain('whose tag is not a function');
});

test(
  'each task has its own thread-local pointers, and an index out of range is ignored',
  inTask(
    function* (rtos) {
      for (const index of [-1, 1, 2]) yield* rtos.currentTask.setThreadLocal(index, 'mine');
      expect([rtos.currentTask.threadLocals, rtos.idleTask.threadLocals]).toEqual([[undefined, 'mine'], []]);
    },
    { settings: { threadLocalPointers: 2 } },
  ),
);

test(
  'a notification wakes only a wait on its own index',
  inTask(function* (rtos) {
    let received;
    const task = yield* spawn(rtos, 'waiter', 2, function* () {
      received = yield* rtos.waitForNotification(FOREVER, { index: 2, clearOnExit: 0x0f });
    });
    yield* task.notifyGive(1);
    expect(task.state).toBe('blocked');
    const result = yield* inInterrupt(rtos, () =>
      task.notifyFromISR({ index: 2, action: 'set-bits', value: 0x8000_0033 }),
    );
    expect(result).toEqual({ ok: true, previousValue: 0, woke: true });
    yield* rtos.yield();
    expect([received, task.notificationValues]).toEqual([
      { ok: true, value: 0x8000_0033 },
      [0, 1, 0x8000_0030],
    ]);
  }, THREE),
);

test(
  'set-if-taken fails while a notification is pending, until its state is cleared',
  inTask(function* (rtos) {
    const self = rtos.currentTask;
    const offer = (value) => self.notify({ action: 'set-if-taken', value, index: 1 });
    expect([(yield* offer(6)).ok, (yield* offer(7)).ok]).toEqual([true, false]);
    expect([yield* self.clearNotification(1), yield* self.clearNotification(1)]).toEqual([true, false]);
    expect(yield* offer(7)).toMatchObject({ ok: true, previousValue: 6 });
    expect([yield* self.clearNotificationBits(1, 1), self.notificationValues]).toEqual([7, [0, 6, 0]]);
  }, THREE),
);

test(
  'a take counts down or clears, and gives 0 when the time is up',
  inTask(function* (rtos) {
    for (let count = 0; count < 3; count++) yield* rtos.currentTask.notifyGive();
    const taken = [
      yield* rtos.takeNotification(4, { clear: false }),
      yield* rtos.takeNotification(4),
      yield* rtos.takeNotification(4),
    ];
    expect([taken, rtos.tickCount]).toEqual([[3, 2, 0], 4]);
  }),
);

test('a wrong index or action is a fault', () => {
  expect(faultOf((rtos) => rtos.currentTask.notifyGive(3), THREE)).toContain(
    'configTASK_NOTIFICATION_ARRAY_ENTRIES is 3',
  );
  expect(faultOf((rtos) => rtos.currentTask.notify({ action: 'add' }))).toContain('no eNotifyAction');
});
