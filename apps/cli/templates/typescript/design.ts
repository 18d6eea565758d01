import { heap4 } from '@rtos/heap-4';
import { cortexM3 } from '@rtos/port-cortex-m3';
import { createQueue } from '@rtos/queue';
import { defineSystem, FOREVER } from '@rtos/system';

// Whatever acts is yield*. Properties, such as bytes.count, only inspect.
export default defineSystem(
  { port: cortexM3(), heap: heap4({ size: 8192 }), duration: '50ms' },
  function* (rtos) {
    const bytes = yield* createQueue<number>(rtos, { name: 'bytes', length: 8, itemSize: 1 });

    rtos.attachInterrupt(
      { name: 'uart', irq: 5, priority: 0xa0, every: '500us', jitter: '100us' },
      function* () {
        yield* rtos.work(200);
        const { woke } = yield* bytes.sendFromISR(0x55);
        yield* rtos.yieldFromISR(woke);
      },
    );

    yield* rtos.createTask({ name: 'control', priority: 3, deadline: '2ms' }, function* () {
      const wake = { tick: rtos.tickCount };
      for (;;) {
        // work stands for your own code, and takes that many cycles.
        yield* rtos.work(rtos.us(1400));
        yield* rtos.delayUntil(wake, rtos.ticksFromMs(10));
      }
    });

    yield* rtos.createTask({ name: 'parser', priority: 2 }, function* () {
      for (;;) {
        yield* bytes.receive(FOREVER);
        yield* rtos.work(rtos.us(55));
      }
    });
  },
);
