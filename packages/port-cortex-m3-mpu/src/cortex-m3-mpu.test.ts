import { objectSizes, resolveSettings } from '@rtos/core';
import { heap4 } from '@rtos/heap-4';
import { cortexM3 } from '@rtos/port-cortex-m3';
import { createQueue } from '@rtos/queue';
import { createSystem, defineSystem } from '@rtos/system';
import { describe, expect, test } from 'vitest';
import { cortexM3Mpu, REGISTERS } from './index';

function run(main, { port = cortexM3Mpu(), ...settings } = {}) {
  const system = createSystem(
    defineSystem({ port, heap: heap4(), settings: { supportStaticAllocation: true, ...settings } }, main),
  );
  const warnings = [];
  system.bus.handle({ warned: ({ finding }) => warnings.push(`${finding.code}: ${finding.message}`) });
  system.runFor('5ms');
  return {
    system,
    warnings,
    fault: system.fault ? `${system.fault.code}: ${system.fault.message}` : 'no fault',
  };
}

const spawn = (rtos, options, body) =>
  rtos.createTask({ name: 'a', priority: 1, ...options }, function* () {
    yield* body();
    yield* rtos.currentTask.suspend();
  });

/** Runs `body` in a task, beside a buffer that `options` may give it. */
const inTask = (options, body, settings?) =>
  run(function* (rtos) {
    const [mine, other] = ['mine', 'other'].map((name) => rtos.reserve(name, 64));
    yield* spawn(rtos, options(mine), () => body(rtos, mine, other));
  }, settings);
const restricted = (access) => (mine) => ({ regions: [{ ...mine, access }] });
const ordinary = () => ({ storage: 'static' });
const privileged = () => ({ privileged: true });

describe('a restricted task', () => {
  test('may use its stack and its regions, and call the kernel', () => {
    const seen = [];
    const { fault, warnings } = inTask(restricted('read-write'), function* (rtos, mine) {
      yield* rtos.write(mine.address + 60, 7);
      yield* rtos.write(rtos.currentTask.stackAddress, 1);
      const queue = yield* createQueue(rtos, { length: 1, itemSize: 4 });
      yield* queue.send(yield* rtos.read(mine.address + 60), 0);
      yield* rtos.enterCritical();
      seen.push(rtos.interrupts.mask.level);
      yield* rtos.exitCritical();
      yield* rtos.delay(1);
      seen.push(yield* queue.receive(0), rtos.isPrivileged);
    });
    expect([fault, warnings, seen]).toEqual(['no fault', [], [80, 7, false]]);
  });

  test('is stopped at the first byte past a region, and the status registers show it', () => {
    const { fault, system } = inTask(restricted('read-write'), (rtos, mine) =>
      rtos.write(mine.address + 62, 0),
    );
    expect(fault).toBe(
      'memory-protection: Task "a" tried to write to 0x20100040, in "other", and has no right to write there. ' +
        'No region of the MPU covers it. It is the first byte after region 0 (0x20100000 to 0x2010003f).',
    );
    expect([REGISTERS.CFSR, REGISTERS.MMFAR].map((address) => system.memory.read(address))).toEqual([
      0x82, 0x2010_0040,
    ]);
    expect([system.memory.read(0x2010_003c), system.registers.CONTROL]).toEqual([0, 3]);
  });

  test.each([
    ['read-only', 'read', 'no fault'],
    ['read-only', 'write', 'region 0 (0x20100000 to 0x2010003f) lets unprivileged code only read.'],
    ['privileged-read-write', 'read', 'lets unprivileged code do nothing'],
    [2 << 24, 'read', 'no fault'],
    ['readonly', 'read', 'invalid-argument: A region\'s access cannot be "readonly"'],
  ])('with a region that is %s, a %s gives "%s"', (access, verb, text) => {
    expect(inTask(restricted(access), (rtos, mine) => rtos[verb](mine.address, 4)).fault).toContain(text);
  });

  test('cannot be given the heap', () => {
    const regions = [{ address: 0x2000_0000, size: 0x1000, access: 'read-write' }];
    expect(
      inTask(
        () => ({ regions }),
        (rtos) => rtos.read(rtos.currentTask.address),
      ).fault,
    ).toMatch(/in the control block of task "a".*region 7 \(the kernel's data and heap/);
  });

  test('takes only its control block from the heap, or nothing, and gives that back', () => {
    const used = [];
    run(function* (rtos) {
      yield* rtos.heap.free(yield* rtos.heap.allocate(1));
      for (const storage of ['heap', 'static']) {
        const before = rtos.heap.freeBytes;
        const task = yield* spawn(rtos, { regions: [], storage }, function* () {});
        used.push(before - rtos.heap.freeBytes, task.stackAddress % 512);
        yield* task.delete();
        used.push(before - rtos.heap.freeBytes);
      }
    });
    const { task } = objectSizes(resolveSettings({ supportStaticAllocation: true }), cortexM3Mpu().layout);
    expect(used).toEqual([8 + Math.ceil(task / 8) * 8, 0, 0, 0, 0, 0]);
  });

  test('runs unchecked on the plain port', () => {
    const stray = (rtos, _, other) => rtos.write(other.address, 1);
    expect(inTask(restricted('read-only'), stray, { port: cortexM3() }).fault).toBe('no fault');
  });
});

test("each switch loads the next task's regions, and tells observers", () => {
  const loaded = [];
  const system = createSystem(
    defineSystem({ port: cortexM3Mpu(), heap: heap4() }, function* (rtos) {
      const buffers = ['a', 'b'].map((name) => rtos.reserve(name, 32));
      for (const [index, buffer] of buffers.entries()) {
        yield* spawn(
          rtos,
          { name: `t${index}`, priority: 2 - index, regions: [{ ...buffer, access: 'read-write' }] },
          function* () {
            yield* rtos.write(buffers[0].address, 1);
          },
        );
      }
    }),
  );
  system.bus.handle({
    regionsChanged: ({ regions }) => loaded.push(regions.map(({ number }) => number).join('')),
  });
  system.run();
  expect(system.fault).toMatchObject({ code: 'memory-protection', who: { name: 't1' } });
  expect(loaded).toEqual(['7654', '765430', '765430']);
});

test('new regions come into force at the next switch, and not before', () => {
  const attempt = (yields) =>
    inTask(
      () => ({ privileged: true, regions: [] }),
      function* (rtos, mine) {
        yield* rtos.currentTask.setRegions([{ ...mine, access: 'read-write' }]);
        yield* rtos.switchToUserMode();
        if (yields) yield* rtos.yield();
        yield* rtos.write(mine.address, 1);
      },
    ).fault;
  expect([attempt(false).split(':')[0], attempt(true)]).toEqual(['memory-protection', 'no fault']);
});

describe('an ordinary task', () => {
  test('has all RAM but the heap', () => {
    expect(inTask(ordinary, (rtos, _, other) => rtos.write(other.address, 1)).fault).toBe('no fault');
    expect(inTask(ordinary, (rtos) => rtos.write(0x2000_1000, 1)).fault).toContain(
      "in the heap's free space",
    );
  });

  test('faults at once if its stack is from the heap, unless it is privileged', () => {
    const { fault, system } = inTask(
      () => ({}),
      function* () {},
    );
    expect(fault).toMatch(/^memory-protection: Task "a" has no right to use its own stack.*region 7/);
    expect([system.fault.who.name, system.memory.read(REGISTERS.CFSR)]).toEqual(['a', 0x08]);
    expect(inTask(privileged, (rtos) => rtos.read(0x2000_0000)).fault).toBe('no fault');
  });

  test('cannot make a privileged task', () => {
    let isPrivileged;
    inTask(ordinary, (rtos) =>
      spawn(rtos, { name: 'b', storage: 'static', privileged: true }, function* () {
        isPrivileged = rtos.isPrivileged;
      }),
    );
    expect(isPrivileged).toBe(false);
  });

  test.each([
    ['pvPortMalloc', (rtos) => rtos.heap.allocate(8)],
    ['xTaskCreateRestricted', (rtos) => spawn(rtos, { regions: [] }, function* () {})],
    ['vTaskAllocateMPURegions', (rtos) => rtos.currentTask.setRegions([])],
    ['vTaskNotifyGiveFromISR', (rtos) => rtos.currentTask.notifyGiveFromISR()],
    ['NVIC_EnableIRQ', (rtos) => rtos.interrupts.enable(1)],
    ["The core's registers", (rtos) => rtos.read(REGISTERS.SYST_CVR)],
  ])('needs privilege for %s', (text, body) => {
    expect(inTask(ordinary, body).fault).toMatch(new RegExp(`^memory-protection: .*${text}`));
    expect(inTask(privileged, body).fault).toBe('no fault');
  });

  test('may be refused critical sections', () => {
    const port = cortexM3Mpu({ allowUnprivilegedCriticalSections: false });
    expect(inTask(ordinary, (rtos) => rtos.enterCritical(), { port }).fault).toContain(
      'called taskENTER_CRITICAL',
    );
  });

  test('cannot mask interrupts, and is warned', () => {
    let mask;
    const { warnings } = inTask(ordinary, function* (rtos) {
      yield* rtos.maskInterrupts();
      yield* rtos.interrupts.disableAll();
      mask = rtos.interrupts.mask;
    });
    expect(mask).toEqual({ level: 0, global: false, nesting: 0 });
    expect(warnings).toEqual(
      ['taskDISABLE_INTERRUPTS', '__disable_irq'].map((name) =>
        expect.stringMatching(`^mask-ignored: .*${name}`),
      ),
    );
  });
});

test('a handler is privileged, whichever task it interrupts', () => {
  let read;
  const { fault } = inTask(restricted('read-only'), function* (rtos, _, other) {
    rtos.attachInterrupt({ name: 'dma', irq: 1, priority: 0xf0, at: [100] }, function* () {
      read = yield* rtos.read(other.address);
    });
    yield* rtos.work(200);
  });
  expect([fault, read]).toEqual(['no fault', 0]);
});

describe('a region that the hardware cannot give draws a warning that is true', () => {
  test.each([
    [0, 100, '0x20100000 to 0x2010007f, which takes in the 28 bytes above it', [0, 124], [128]],
    [
      0x60,
      64,
      '0x20100040 to 0x2010007f, which takes in the 32 bytes below it and leaves out its last 32 bytes',
      [0x40, 0x7c],
      [0x3c, 0x80],
    ],
    [
      0x24,
      32,
      'from 0 into 4, so 0x20100020 to 0x2010003f takes the place of the peripherals',
      [0x20],
      [0x40],
    ],
    [0x28, 32, 'from 0 into 8, which the MPU does not have', [], [0x28]],
  ])('at offset %i, with %i bytes', (offset, size, text, allowed, refused) => {
    const writeAt = (at) =>
      run(function* (rtos) {
        const { address } = rtos.reserve('area', 256);
        const regions = [{ address: address + offset, size, access: 'read-write' }];
        yield* spawn(rtos, { regions }, () => rtos.write(address + at, 1));
      });
    expect(writeAt(0).warnings).toEqual([expect.stringMatching(/^mpu-region: Region 0 of task "a"/)]);
    expect(writeAt(0).warnings[0]).toContain(text);
    for (const at of allowed) expect(writeAt(at).fault).toBe('no fault');
    for (const at of refused) expect(writeAt(at).fault).toMatch(/^memory-protection/);
  });

  test('for a stack too', () => {
    expect(
      inTask(
        () => ({ regions: [], stackDepth: 100 }),
        function* () {},
      ).warnings,
    ).toEqual([
      expect.stringMatching(/The stack of task "a" has 400 bytes.*takes in the 112 bytes above it/),
    ]);
  });
});

test('a design on the plain port may set up the MPU itself', () => {
  const { fault } = run(
    function* (rtos) {
      const { address } = rtos.reserve('guard', 32);
      yield* rtos.write(REGISTERS.MPU_RBAR, address + 0x12);
      yield* rtos.write(REGISTERS.MPU_RASR, 0b1001);
      yield* rtos.write(REGISTERS.MPU_CTRL, 0b101);
      yield* rtos.read(address);
    },
    { port: cortexM3() },
  );
  expect(fault).toMatch(
    /The program tried to read 0x20100000, in "guard".*region 2 .* lets privileged code do nothing/,
  );
});
