import { heap4 } from '@rtos/heap-4';
import { cortexM3 } from '@rtos/port-cortex-m3';
import { createQueue } from '@rtos/queue';
import { defineSystem, FOREVER } from '@rtos/system';

export default defineSystem({ port: cortexM3(), heap: heap4() }, function* (rtos) {
  const there = yield* createQueue(rtos, { length: 1, itemSize: 4 });
  const back = yield* createQueue(rtos, { length: 1, itemSize: 4 });
  yield* rtos.createTask({ name: 'ping', priority: 1 }, function* () {
    for (;;) {
      yield* rtos.work(1);
      yield* there.send(1, FOREVER);
      yield* back.receive(FOREVER);
    }
  });
  yield* rtos.createTask({ name: 'pong', priority: 1 }, function* () {
    for (;;) yield* back.send(yield* there.receive(FOREVER), FOREVER);
  });
});
