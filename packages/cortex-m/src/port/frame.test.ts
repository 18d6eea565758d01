import { expect, test } from 'vitest';
import { board, inInterrupt, inTask, spawn } from '../../../../tooling/test/kernel';

const MAIN_STACK_TOP = 0x2040_0000;
const wordsAt = (memory, address, count) =>
  Array.from({ length: count }, (_, index) => memory.read(address + 4 * index));
const stackOf = (system, name) => system.inspect().tasks.find((task) => task.name === name).stack;

test('a new task has its initial frame at the top of its stack, and its control block points to it', () => {
  let task;
  const system = board(
    function* (rtos) {
      task = yield* rtos.createTask(
        { name: 'new', priority: 1, stackDepth: 128, parameter: 0xcafe },
        function* () {},
      );
    },
    { autoStart: false },
  );
  system.run();

  // The stack is the heap's first block. Its last word is rounded down to 8 bytes, which leaves two words unused.
  const top = system.memory.read(task.address);
  expect(top).toBe(0x2000_0008 + 512 - 8 - 64);
  const [r0, , , , , lr, pc, xpsr] = wordsAt(system.memory, top + 32, 8);
  expect({ r0, xpsr, thumbReturn: lr & 1, evenEntry: pc & 1 }).toEqual({
    r0: 0xcafe,
    xpsr: 0x0100_0000,
    thumbReturn: 1,
    evenEntry: 0,
  });
  expect(pc).toBeGreaterThan(0);
  expect(
    stackOf(system, 'new')
      .context.map(({ register }) => register)
      .join(' '),
  ).toBe('R4 R5 R6 R7 R8 R9 R10 R11 R0 R1 R2 R3 R12 LR PC xPSR');
});

test('main runs on MSP', () => {
  expect(board(function* () {}).registers).toEqual({
    MSP: MAIN_STACK_TOP,
    PSP: 0,
    xPSR: 0x0100_0000,
    CONTROL: 0,
    PRIMASK: 0,
    BASEPRI: 0,
  });
});

test(
  'a task runs on PSP, which follows its stack use',
  inTask(function* (rtos, system) {
    const { address, size } = stackOf(system, 'test');
    expect(system.registers).toMatchObject({ PSP: address + size - 8, MSP: MAIN_STACK_TOP, CONTROL: 2 });
    yield* rtos.useStack(100);
    expect(system.registers.PSP).toBe(address + size - 108);
  }),
);

test(
  'the first interrupt stacks an aligned frame on PSP, and a nested one on MSP',
  inTask(function* (rtos, system) {
    yield* rtos.useStack(100);
    const { PSP } = system.registers;
    let inner;
    rtos.attachInterrupt({ name: 'inner', irq: 2, priority: 0 }, function* () {
      inner = system.registers;
    });
    const outer = yield* inInterrupt(rtos, function* () {
      yield* rtos.interrupts.setPending(2);
      return system.registers;
    });
    expect(outer).toMatchObject({ PSP: PSP - 4 - 32, MSP: MAIN_STACK_TOP, CONTROL: 0 });
    expect(inner).toMatchObject({ PSP: PSP - 4 - 32, MSP: MAIN_STACK_TOP - 32, xPSR: 0x0100_0000 + 18 });
    expect(system.registers.PSP).toBe(PSP);
  }),
);

test(
  'a task that is switched out has its context just below its stack pointer',
  inTask(function* (rtos, system) {
    let pointer;
    const task = yield* spawn(rtos, 'sleeper', 2, function* () {
      yield* rtos.useStack(200);
      pointer = system.registers.PSP;
    });
    expect(yield* rtos.read(task.address)).toBe(pointer - 64);
    expect(yield* rtos.read(pointer - 4)).toBe(0x0100_0000);
    expect(stackOf(system, 'sleeper').contextAddress).toBe(pointer - 64);
  }),
);
