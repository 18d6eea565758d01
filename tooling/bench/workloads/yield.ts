import { heap4 } from '@rtos/heap-4';
import { cortexM3 } from '@rtos/port-cortex-m3';
import { defineSystem } from '@rtos/system';

export default defineSystem({ port: cortexM3(), heap: heap4() }, function* (rtos) {
  for (const name of ['a', 'b']) {
    yield* rtos.createTask({ name, priority: 1 }, function* () {
      for (;;) {
        yield* rtos.work(1);
        yield* rtos.yield();
      }
    });
  }
});
