import { createQueue } from '@rtos/queue';
import { createMessageBuffer } from '@rtos/stream-buffer';
import { expect, test } from 'vitest';
import { faultOf, inTask, spawn } from '../../../tooling/test/kernel';
import { genericPort } from './index';

const GENERIC = { port: genericPort() };
const AVR = { port: genericPort({ pointerSize: 2, alignment: 1 }), settings: { use16BitTicks: true } };

test(
  'handlers never nest, and go by line number with the tick last',
  inTask(function* (rtos) {
    const log = [];
    for (const [irq, priority, at] of [
      [9, 0xff, 950],
      [7, 0, 960],
      [3, 0xff, 1010],
    ]) {
      rtos.attachInterrupt({ name: `irq${irq}`, irq, priority, at: [at] }, function* () {
        log.push([irq, rtos.now, rtos.tickCount]);
        yield* rtos.work(100);
      });
    }
    yield* rtos.work(1000);
    expect(log).toEqual([
      [9, 950, 0],
      [3, 1050, 0],
      [7, 1150, 0],
    ]);
    expect(rtos.tickCount).toBe(1);
  }, GENERIC),
);

test(
  'a task can wait inside a critical section, which is still open when it comes back',
  inTask(function* (rtos) {
    let maskOfOther;
    yield* spawn(rtos, 'other', 0, function* () {
      maskOfOther = rtos.interrupts.mask;
    });
    yield* rtos.enterCritical();
    yield* rtos.enterCritical();
    yield* rtos.delay(2);
    expect(rtos.now).toBe(2000);
    expect(maskOfOther).toEqual({ level: 0, global: false, nesting: 0 });
    expect(rtos.interrupts.mask).toEqual({ level: 0, global: true, nesting: 2 });
  }, GENERIC),
);

test(
  'with 2-byte pointers and no alignment, objects have their AVR sizes',
  inTask(function* (rtos) {
    // Four pointers, two lists of 9 bytes, five single bytes and the set pointer; then 15 of items and a header of 4.
    const before = rtos.heap.freeBytes;
    const queue = yield* createQueue(rtos, { length: 5, itemSize: 3 });
    expect(before - rtos.heap.freeBytes).toBe(8 + 18 + 5 + 2 + 15 + 4);
    expect(queue.address).toBeLessThan(0x1_0000);

    const messages = yield* createMessageBuffer(rtos, { size: 10 });
    yield* messages.send([1, 2, 3]);
    expect(messages.spaces).toBe(10 - 3 - 2);
  }, AVR),
);

test('a size that size_t cannot count is a fault', () => {
  expect(faultOf((rtos) => createQueue(rtos, { length: 256, itemSize: 256 }), AVR)).toContain(
    'more than size_t can count',
  );
});

test.each(['down', 'up'])('a stack that grows %s grows away from its control block', (stackGrowth) =>
  inTask(
    function* (rtos, system) {
      const sign = stackGrowth === 'up' ? 1 : -1;
      const { address, stack } = system.inspect().tasks[0];
      expect(Math.sign(stack.address - address)).toBe(sign);
      const before = { SP: system.registers.SP, mark: rtos.currentTask.stackHighWaterMark };
      yield* rtos.useStack(40);
      expect(system.registers.SP).toBe(before.SP + 40 * sign);
      expect(rtos.currentTask.stackHighWaterMark).toBe(before.mark - 10);
    },
    { port: genericPort({ stackGrowth }) },
  )(),
);

test.each([
  [{ pointerSize: 3 }, 'pointerSize is 3, but must be one of 2, 4, 8'],
  [{ stackGrowth: 'left' }, 'must be one of down, up'],
  [{ alignement: 4 }, 'Did you mean "alignment"?'],
])('%o is refused', (options, message) => expect(() => genericPort(options)).toThrow(message));
