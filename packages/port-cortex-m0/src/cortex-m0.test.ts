import { expect, test } from 'vitest';
import { faultOf, inInterrupt, inTask, spawn } from '../../../tooling/test/kernel';
import { cortexM0, REGISTERS } from './index';

const M0 = { port: cortexM0(), settings: { priorityBits: 8, maxSyscallInterruptPriority: 0 } };

test(
  'it has four priority levels and no grouping, whatever the settings say',
  inTask(function* (rtos) {
    yield* rtos.write(REGISTERS.NVIC_IPR, 0x3f7f_bfff);
    yield* rtos.write(REGISTERS.AIRCR, 0x05fa_0700);
    expect(yield* rtos.read(REGISTERS.NVIC_IPR)).toBe(0x0040_80c0);
    expect(yield* rtos.read(REGISTERS.AIRCR)).toBe(0xfa05_0000);
    expect(((yield* rtos.read(REGISTERS.CPUID)) >> 4) & 0xfff).toBe(0xc20);
  }, M0),
);

test('it has 32 lines', () => {
  expect(faultOf((rtos) => rtos.interrupts.enable(32), M0)).toContain('from 0 to 31');
});

test(
  'a critical section holds off even priority 0, which may then call the kernel',
  inTask(function* (rtos, system) {
    const self = rtos.currentTask;
    rtos.attachInterrupt({ name: 'urgent', irq: 0, priority: 0, at: [10] }, () => self.notifyGiveFromISR());
    yield* rtos.enterCritical();
    yield* rtos.work(100);
    expect([self.notificationValues, system.registers.PRIMASK, system.registers.BASEPRI]).toEqual([
      [0],
      1,
      undefined,
    ]);
    yield* rtos.exitCritical();
    expect(self.notificationValues).toEqual([1]);
  }, M0),
);

test(
  'a kernel call undoes __disable_irq, as there is only one mask',
  inTask(function* (rtos) {
    yield* rtos.interrupts.disableAll();
    yield* rtos.work(1500);
    expect(rtos.tickCount).toBe(0);
    yield* rtos.currentTask.clearNotification();
    expect(rtos.tickCount).toBe(1);
  }, M0),
);

test(
  'nothing asserts on a call for tasks in an interrupt',
  inTask(function* (rtos) {
    expect(yield* inInterrupt(rtos, () => rtos.heap.allocate(8))).toBeGreaterThan(0);
  }, M0),
);

test(
  'a saved context has EXC_RETURN below the registers',
  inTask(function* (rtos) {
    const task = yield* spawn(rtos, 'other', 0, function* () {});
    const top = yield* rtos.read(task.address);
    expect([yield* rtos.read(top), yield* rtos.read(top + 64)]).toEqual([0xffff_fffd, 0x0100_0000]);
    expect(task.stackHighWaterMark).toBe(128 - 2 - 17);
  }, M0),
);
