import { expect, test } from 'vitest';
import { board, faultOf, inTask } from '../../../tooling/test/kernel';

const [CSR, RVR, CVR] = [0xe000e010, 0xe000e014, 0xe000e018];
const COUNTFLAG = 1 << 16;

test('the start sets it to interrupt from the processor clock', () => {
  const system = board(function* () {}, { settings: { cpuClockHz: 72e6 } });
  expect(system.memory.read(CSR)).toBe(0);
  system.runFor(1);
  expect([CSR, RVR, CVR].map((address) => system.memory.read(address))).toEqual([0b111, 71_999, 71_999]);
});

test(
  'it counts down to 0, where the tick comes, and reloads a cycle later',
  inTask(function* (rtos) {
    const seen = [];
    for (const cycles of [1, 499, 499, 1, 1]) {
      yield* rtos.work(cycles);
      seen.push([yield* rtos.read(CVR), rtos.tickCount]);
    }
    expect(seen).toEqual([
      [999, 0],
      [500, 0],
      [1, 0],
      [0, 1],
      [999, 1],
    ]);
  }),
);

test(
  'COUNTFLAG is set at 0, and cleared by a read or by a write to the count, but not by an observer',
  inTask(function* (rtos, system) {
    const flag = function* () {
      return ((yield* rtos.read(CSR)) & COUNTFLAG) !== 0;
    };
    yield* rtos.work(999);
    expect(yield* flag()).toBe(false);
    yield* rtos.work(1);
    expect(system.memory.read(CSR)).toBe(COUNTFLAG | 0b111);
    expect([yield* flag(), yield* flag()]).toEqual([true, false]);

    yield* rtos.work(5000);
    yield* rtos.write(RVR, 999);
    expect(yield* flag()).toBe(true);
    yield* rtos.work(1000);
    yield* rtos.write(CVR, 123);
    expect(yield* flag()).toBe(false);
  }),
);

test(
  'a new reload value has 24 bits, and is used from the next reload',
  inTask(function* (rtos) {
    yield* rtos.work(400);
    yield* rtos.write(RVR, 0xff00_0000 + 249);
    expect([yield* rtos.read(RVR), yield* rtos.read(CVR)]).toEqual([249, 600]);
    yield* rtos.delay(3);
    expect(rtos.now).toBe(1500);
  }),
);

test(
  'the count is kept when the reload value is made one less than it',
  inTask(function* (rtos) {
    yield* rtos.work(400);
    yield* rtos.write(RVR, 599);
    expect(yield* rtos.read(CVR)).toBe(600);
  }),
);

test(
  'a write to the count starts the period afresh',
  inTask(function* (rtos) {
    yield* rtos.work(700);
    yield* rtos.write(CVR, 55);
    expect(yield* rtos.read(CVR)).toBe(0);
    yield* rtos.delay(1);
    expect(rtos.now).toBe(1700);
  }),
);

test(
  'while it is disabled it holds its count',
  inTask(function* (rtos) {
    yield* rtos.work(300);
    yield* rtos.write(CSR, 0b110);
    yield* rtos.work(5000);
    expect([yield* rtos.read(CVR), yield* rtos.read(CSR), rtos.tickCount]).toEqual([700, 0b110, 0]);
    yield* rtos.write(CSR, 0b111);
    yield* rtos.delay(1);
    expect(rtos.now).toBe(6000);
  }),
);

test(
  'without TICKINT it counts but gives no tick',
  inTask(function* (rtos) {
    yield* rtos.write(CSR, 0b101);
    yield* rtos.work(3250);
    expect([yield* rtos.read(CVR), yield* rtos.read(CSR), rtos.tickCount]).toEqual([
      750,
      COUNTFLAG | 0b101,
      0,
    ]);
  }),
);

test(
  'a reload value of 0 stops it at the next 0',
  inTask(function* (rtos) {
    yield* rtos.work(100);
    yield* rtos.write(RVR, 0);
    yield* rtos.work(5000);
    expect([yield* rtos.read(CVR), rtos.tickCount]).toEqual([0, 1]);
  }),
);

test(
  'it can count a slower clock',
  inTask(
    function* (rtos) {
      yield* rtos.work(400);
      expect([yield* rtos.read(CSR), yield* rtos.read(RVR), yield* rtos.read(CVR)]).toEqual([0b011, 124, 75]);
      yield* rtos.work(597);
      expect(yield* rtos.read(CVR)).toBe(1);
      yield* rtos.write(CSR, 0b011);
      yield* rtos.delay(2);
      expect(rtos.now).toBe(2000);
    },
    { settings: { sysTickClockHz: 125_000 } },
  ),
);

test('a tick too slow for 24 bits is a fault that gives the range', () => {
  expect(faultOf(function* () {}, { settings: { cpuClockHz: 72e6, tickRateHz: 4 } })).toMatch(
    /reload value of 17999999.*settings.tickRateHz from 5 to/,
  );
});
