// Bursts from a producer fill a queue, and a slower consumer paces it.
import { cortexM3, createQueue, defineSystem, FOREVER, heap4 } from '@rtos/design';

interface Reading {
  sequence: number;
}

export default defineSystem(
  { port: cortexM3(), heap: heap4({ size: 8192 }), duration: '30ms' },
  function* (rtos) {
    const readings = yield* createQueue<Reading>(rtos, { name: 'readings', length: 4, itemSize: 4 });

    yield* rtos.createTask({ name: 'producer', priority: 2 }, function* () {
      const wake = { tick: rtos.tickCount };
      const reading = { sequence: 0 };
      for (;;) {
        for (let count = 0; count < 7; count++) {
          yield* rtos.work('150us');
          // A queue holds copies, so the same object can be sent again and again.
          reading.sequence++;
          yield* readings.send(reading, FOREVER);
        }
        yield* rtos.delayUntil(wake, '10ms');
      }
    });

    yield* rtos.createTask({ name: 'consumer', priority: 1 }, function* () {
      for (let expected = 1; ; expected++) {
        const reading = yield* readings.receive(FOREVER);
        yield* rtos.assert(reading?.sequence === expected, 'readings come in order');
        yield* rtos.work('900us');
      }
    });
  },
);
