import { heap4 } from '@rtos/heap-4';
import { cortexM3 } from '@rtos/port-cortex-m3';
import { defineSystem } from '@rtos/system';

const PERIODS = [5, 10, 10, 20, 20, 50, 100, 100, 500, 1000];
const settings = { cpuClockHz: 1_000_000, maxPriorities: 16 };

export default defineSystem({ port: cortexM3(), heap: heap4(), settings }, function* (rtos) {
  for (const [index, period] of PERIODS.entries()) {
    yield* rtos.createTask({ name: `task${index}`, priority: 11 - index }, function* () {
      for (const wake = { tick: 0 }; ;) yield* rtos.delayUntil(wake, period);
    });
  }
});
