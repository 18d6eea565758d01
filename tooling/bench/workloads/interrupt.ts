import { heap4 } from '@rtos/heap-4';
import { cortexM3 } from '@rtos/port-cortex-m3';
import { createBinarySemaphore } from '@rtos/queue';
import { defineSystem, FOREVER } from '@rtos/system';

export default defineSystem({ port: cortexM3(), heap: heap4() }, function* (rtos) {
  const ready = yield* createBinarySemaphore(rtos);
  rtos.attachInterrupt({ name: 'line', irq: 0, priority: 0xa0, every: 100 }, function* () {
    const { woke } = yield* ready.giveFromISR();
    yield* rtos.yieldFromISR(woke);
  });
  yield* rtos.createTask({ name: 'handler', priority: 2 }, function* () {
    for (;;) yield* ready.take(FOREVER);
  });
});
