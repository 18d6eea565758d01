import { expect, test } from 'vitest';
import { board, faultOf, inInterrupt, inTask } from '../../../tooling/test/kernel';
import { REGISTERS } from './index';

const callingAt = (priority, grouping = 0) =>
  function* (rtos) {
    const self = rtos.currentTask;
    yield* rtos.interrupts.setPriorityGrouping(grouping);
    rtos.attachInterrupt({ name: 'device', irq: 5, priority }, () => self.notifyGiveFromISR());
    yield* rtos.interrupts.setPending(5);
  };

test('it is a Cortex-M3', () => {
  expect((board(function* () {}).memory.read(REGISTERS.CPUID) >> 4) & 0xfff).toBe(0xc23);
});

test(
  'a critical section raises BASEPRI to the ceiling, and lets in only what is above it',
  inTask(function* (rtos, system) {
    const ran = [];
    for (const priority of [0x40, 0x50]) {
      rtos.attachInterrupt({ name: `at ${priority}`, irq: priority, priority, at: [10] }, function* () {
        ran.push([priority, rtos.now]);
      });
    }
    yield* rtos.enterCritical();
    expect(system.registers).toMatchObject({ BASEPRI: 0x50, PRIMASK: 0 });
    yield* rtos.work(100);
    yield* rtos.exitCritical();
    expect(ran).toEqual([
      [0x40, 10],
      [0x50, 100],
    ]);
  }),
);

test(
  'leaving a critical section does not undo __disable_irq',
  inTask(function* (rtos, system) {
    yield* rtos.interrupts.disableAll();
    yield* rtos.enterCritical();
    yield* rtos.exitCritical();
    expect(system.registers).toMatchObject({ BASEPRI: 0, PRIMASK: 1 });
    yield* rtos.interrupts.enableAll();
  }),
);

test('only an interrupt at or below the ceiling may call the kernel', () => {
  expect(faultOf(callingAt(0x50))).toBe('no fault');
  expect(faultOf(callingAt(0x4f))).toMatch(/^isr-priority: .*setLevel\(5, 5\)/);
});

test.each([
  [4, 3],
  [3, 4],
  [8, 0],
])('with %i priority bits, PRIGROUP may be up to %i', (priorityBits, largest) => {
  const options = { settings: { priorityBits, maxSyscallInterruptPriority: 0x40 } };
  expect(faultOf(callingAt(0x80, largest), options)).toBe('no fault');
  expect(faultOf(callingAt(0x80, largest + 1), options)).toMatch(/^priority-grouping/);
});

test('a call for tasks is a fault in an interrupt', () => {
  expect(faultOf((rtos) => inInterrupt(rtos, () => rtos.heap.allocate(8)))).toMatch(
    /^task-call-in-isr: pvPortMalloc/,
  );
});

test.each([
  [0, 'masks nothing'],
  [5, 'in the top bits: 0x50'],
  [0x58, 'only by multiples of 16'],
])('a ceiling of %i is a fault at the start', (maxSyscallInterruptPriority, message) => {
  expect(faultOf(function* () {}, { settings: { maxSyscallInterruptPriority } })).toContain(message);
});
