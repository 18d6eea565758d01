import { expect, test } from 'vitest';
import { faultOf, inInterrupt, inTask } from '../../../tooling/test/kernel';
import { createBinarySemaphore, createQueue, createQueueSet } from './index';

function* setOfTwo(rtos) {
  const set = yield* createQueueSet(rtos, { name: 'inputs', length: 2 });
  const [mailbox, signal] = [
    yield* createQueue(rtos, { length: 1, itemSize: 4 }),
    yield* createBinarySemaphore(rtos),
  ];
  yield* set.add(mailbox);
  yield* set.add(signal);
  return { set, mailbox, signal };
}

test(
  'members are selected in the order of their items, and an overwritten item counts once',
  inTask(function* (rtos) {
    const { set, mailbox, signal } = yield* setOfTwo(rtos);
    yield* signal.give();
    yield* mailbox.overwrite(1);
    yield* mailbox.overwriteFromISR(2);
    expect(yield* inInterrupt(rtos, () => set.selectFromISR())).toBe(signal);
    expect(yield* set.select()).toBe(mailbox);
    expect([yield* set.select(3), rtos.tickCount]).toEqual([undefined, 3]);
  }),
);

test(
  'only an empty member can join or leave, and it can be in one set',
  inTask(function* (rtos) {
    const { set, signal } = yield* setOfTwo(rtos);
    const other = yield* createQueueSet(rtos, { length: 1 });
    expect([yield* other.add(signal), yield* other.remove(signal)]).toEqual([false, false]);
    yield* signal.give();
    expect(yield* set.remove(signal)).toBe(false);
    yield* set.select();
    yield* signal.take();
    expect(yield* set.remove(signal)).toBe(true);
    yield* signal.give();
    expect([set.count, yield* other.add(signal)]).toEqual([0, false]);
  }),
);

test('sending to a member of a deleted set is a fault', () => {
  const fault = faultOf(function* (rtos) {
    const { set, signal } = yield* setOfTwo(rtos);
    yield* set.delete();
    yield* signal.give();
  });
  expect(fault).toMatch(/^use-after-delete: xSemaphoreGive used queue set "inputs"/);
});
