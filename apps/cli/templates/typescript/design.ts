import { cortexM3, createQueue, defineSystem, FOREVER, heap4 } from '@rtos/design';

// Whatever acts is yield*. Properties, such as bytes.count, only inspect.
export default defineSystem(
  { port: cortexM3(), heap: heap4({ size: 8192 }), duration: '50ms' },
  function* (rtos) {
    const bytes = yield* createQueue<number>(rtos, { name: 'bytes', length: 8, itemSize: 1 });

    rtos.attachInterrupt({ name: 'uart', irq: 5, level: 10, every: '500us', jitter: '100us' }, function* () {
      yield* rtos.work(200);
      const { woke } = yield* bytes.sendFromISR(0x55);
      yield* rtos.yieldFromISR(woke);
    });

    yield* rtos.createTask({ name: 'control', priority: 3, deadline: '2ms' }, function* () {
      const wake = { tick: rtos.tickCount };
      for (;;) {
        // work stands for your own code, and takes that long. A plain number is cycles.
        yield* rtos.work('1400us');
        yield* rtos.delayUntil(wake, '10ms');
      }
    });

    yield* rtos.createTask({ name: 'parser', priority: 2 }, function* () {
      for (;;) {
        yield* bytes.receive(FOREVER);
        yield* rtos.work('55us');
      }
    });
  },
);
