// The addresses are written out, so that a wrong one in REGISTERS cannot hide.
import { expect, test } from 'vitest';
import { board, faultOf, inTask, spawn } from '../../../tooling/test/kernel';

const ICSR = 0xe000ed04;
const AIRCR = 0xe000ed0c;

function counted(rtos, irq, priority = 0x80) {
  const counter = { runs: 0 };
  rtos.attachInterrupt({ name: `irq${irq}`, irq, priority }, function* () {
    counter.runs++;
  });
  return counter;
}

test(
  'a line is disabled, made pending, cleared and enabled by one bit in each row',
  inTask(function* (rtos) {
    const line = counted(rtos, 37);
    counted(rtos, 63);
    expect(yield* rtos.read(0xe000e104)).toBe(0x8000_0020);
    yield* rtos.write(0xe000e184, 1 << 5);
    expect([yield* rtos.read(0xe000e104), yield* rtos.read(0xe000e184)]).toEqual([0x8000_0000, 0x8000_0000]);

    yield* rtos.write(0xe000e204, 1 << 5);
    expect([yield* rtos.read(0xe000e204), yield* rtos.read(0xe000e284)]).toEqual([0x20, 0x20]);
    yield* rtos.write(0xe000e284, 1 << 5);
    expect(yield* rtos.read(0xe000e204)).toBe(0);

    yield* rtos.write(0xe000e204, 1 << 5);
    expect(line.runs).toBe(0);
    yield* rtos.write(0xe000e104, 1 << 5);
    expect(line.runs).toBe(1);
    expect(yield* rtos.read(0xe000e104)).toBe(0x8000_0020);
  }),
);

test(
  'STIR makes a line pending',
  inTask(function* (rtos) {
    const line = counted(rtos, 200);
    yield* rtos.write(0xe000ef00, 200);
    yield* rtos.write(0xe000ef00, 500);
    expect(line.runs).toBe(1);
  }),
);

test(
  'priorities are bytes that keep only the implemented bits',
  inTask(function* (rtos) {
    counted(rtos, 5, 0x60);
    yield* rtos.write(0xe000e406, 0xff, 1);
    expect(yield* rtos.read(0xe000e404)).toBe(0x00f0_6000);
    yield* rtos.write(0xe000e404, 0x1234_5678);
    expect(yield* rtos.read(0xe000e404)).toBe(0x1030_5070);
    expect(yield* rtos.read(0xe000e405, 1)).toBe(0x50);
    expect(rtos.interrupts.lines.at(-1).priority).toBe(0x50);
  }),
);

test('the start makes PendSV and SysTick the least urgent, and leaves SVCall the most', () => {
  const system = board(function* () {});
  const priorities = () => [system.memory.read(0xe000ed1c), system.memory.read(0xe000ed20)];
  expect(priorities()).toEqual([0, 0]);
  system.runFor(1);
  expect(priorities()).toEqual([0, 0xf0f0_0000]);
});

test(
  'AIRCR takes a grouping only with its key',
  inTask(function* (rtos) {
    yield* rtos.write(AIRCR, 0x0300);
    expect(yield* rtos.read(AIRCR)).toBe(0xfa05_0000);
    yield* rtos.write(AIRCR, 0x05fa_0300);
    expect(yield* rtos.read(AIRCR)).toBe(0xfa05_0300);
  }),
);

test(
  'ICSR and IABR show what is active and what is next',
  inTask(function* (rtos) {
    const seen = [];
    const look = function* () {
      seen.push([yield* rtos.read(ICSR), yield* rtos.read(0xe000e300)]);
    };
    counted(rtos, 3, 0xc0);
    rtos.attachInterrupt({ name: 'inner', irq: 2, priority: 0x60 }, look);
    rtos.attachInterrupt({ name: 'outer', irq: 1, priority: 0x80 }, function* () {
      yield* look();
      yield* rtos.interrupts.setPending(3);
      yield* rtos.interrupts.setPending(2);
    });
    yield* rtos.interrupts.setPending(1);
    yield* look();
    const [RETTOBASE, ISRPENDING] = [1 << 11, 1 << 22];
    expect(seen).toEqual([
      [17 | RETTOBASE, 0b010],
      [18 | (19 << 12) | ISRPENDING, 0b110],
      [RETTOBASE, 0],
    ]);
  }),
);

test(
  'ICSR sets and clears PendSV and SysTick',
  inTask(function* (rtos) {
    let peerRan = false;
    // The first task is not chosen by turn, so its first yield comes back to it.
    yield* rtos.yield();
    yield* spawn(rtos, 'peer', 1, function* () {
      peerRan = true;
    });
    yield* rtos.enterCritical();
    yield* rtos.write(ICSR, (1 << 28) | (1 << 26));
    expect(yield* rtos.read(ICSR)).toBe((1 << 28) | (1 << 26) | (14 << 12) | (1 << 11));
    yield* rtos.write(ICSR, (1 << 27) | (1 << 25));
    yield* rtos.exitCritical();
    expect([peerRan, rtos.tickCount]).toEqual([false, 0]);

    yield* rtos.write(ICSR, 1 << 28);
    expect(peerRan).toBe(true);
    yield* rtos.write(ICSR, 1 << 26);
    expect(rtos.tickCount).toBe(1);
  }),
);

test('what is not modelled reads as zero, and beyond it is a bus fault', () => {
  inTask(function* (rtos) {
    yield* rtos.write(0xe000ee80, 4);
    expect(yield* rtos.read(0xe000ee80)).toBe(0);
  })();
  expect(faultOf((rtos) => rtos.read(0x4000_0000))).toContain(
    'no memory at 0x40000000. On a device this is a bus fault',
  );
});
