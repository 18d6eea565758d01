import { Memory } from '@rtos/memory';
import { describe, expect, test, vi } from 'vitest';
import { Core } from '../src/index';
import { coreFor, DEVICE, RAM, STACK_TOP } from './tiny';

const M0 = { architecture: 'v6-M' } as const;
const M4 = { architecture: 'v7E-M', fpu: 'single' } as const;

/** Stores r0 at r1 and counts it up, for ever, in 6 cycles a round. */
const COUNTER = `
  6008 ; str r0, [r1]
  3001 ; adds r0, #1
  e7fc ; b 0`;

test.each([
  ['6808 ; ldr', 2, 2, 2],
  ['b407 ; push {r0-r2}', 4, 4, 4],
  ['bd10 ; pop {r4, pc}', 6, 5, 5],
  ['e7fe ; b', 3, 3, 3],
  ['d0fe ; beq, not taken', 1, 1, 1],
  ['f000 f800 ; bl', 4, 3, 3],
  ['f3ef 8010 ; mrs', 4, 1, 1],
  ['f3bf 8f6f ; isb', 4, 3, 3],
  ['e9d1 2300 ; ldrd', 0, 3, 3],
  ['e8d1 f000 ; tbb', 0, 4, 4],
  ['fb01 0002 ; mla', 0, 2, 1],
  ['fba0 2301 ; umull', 0, 4, 1],
  ['fbe0 2301 ; umlal', 0, 5, 1],
  ['fbb0 f0f1 ; udiv', 0, 7, 7],
  ['ed2d 0b04 ; vpush {d0, d1}', 0, 0, 5],
])('%s takes %i, %i and %i cycles on an M0, an M3 and an M4, or is refused', (listing, ...cycles) => {
  const taken = [M0, undefined, M4].map((description) => {
    const core = coreFor(listing, description);
    [core.r[1], core.sp] = [RAM, RAM + 64];
    core.step();
    return core.cycles;
  });
  expect(taken).toEqual(cycles);
});

test('an instruction that IT skips takes its cycles, unless it is a branch', () => {
  const core = coreFor('bf04 6808 4770 be00 ; itt eq, ldreq, bxeq, bkpt');
  expect([core.run(100), core.cycles]).toEqual(['breakpoint', 1 + 2 + 1]);
});

test('a core needs banks, and an FPU needs Mainline', () => {
  expect(() => new Core(new Memory(), M0)).toThrow('banks of flash and RAM');
  expect(() => coreFor('0', { ...M0, fpu: 'single' })).toThrow('An Armv6-M core cannot have an FPU.');
});

describe('a run stops', () => {
  test.each([
    ['df07', 'svc', 2, 7],
    ['beab', 'breakpoint', 0, 0xab],
    ['bf30', 'wfi', 2, 0],
    ['bf40 bf20 bf20 ; sev, wfe, wfe', 'wfe', 6, 0],
  ])('at %s', (listing, ...expected) => {
    const core = coreFor(listing);
    expect([core.run(100), core.pc, core.immediate]).toEqual(expected);
  });

  test('at an address that is caught later, until all have released it', () => {
    const core = coreFor(COUNTER);
    core.r[1] = RAM;
    core.run(60_000);
    core.catchAt(2);
    core.catchAt(3);
    core.release(2);
    expect([core.run(1000), core.cycles, core.run(1000), core.cycles]).toEqual(['caught', 2, 'caught', 0]);
    expect([core.run(1000, true), core.cycles]).toEqual(['caught', 6]);
    core.release(2);
    expect(core.run(1000)).toBe('budget');
  });

  test('when a device asks, which sees the exact cycle', () => {
    const core = coreFor(COUNTER);
    const seen: number[][] = [];
    const writeWord = (_, value) => {
      if (value < 5000) return;
      seen.push([core.cycles, core.pc]);
      core.requestStop();
    };
    core.memory.addDevice({ address: DEVICE, size: 4, readWord: () => 0, writeWord });
    core.r[1] = DEVICE;
    expect([core.run(Infinity), core.pc, seen]).toEqual(['requested', 2, [[30_000, 0]]]);
  });
});

describe('a fault leaves the registers as they were', () => {
  test.each([
    ['c905 ; ldm r1!, {r0, r2}', { r1: STACK_TOP - 4 }, { kind: 'bus', address: STACK_TOP, access: 'read' }],
    ['6008 ; str', { r1: RAM + 1, ccr: 8 }, { kind: 'unaligned', address: RAM + 1, access: 'write' }],
    ['fbb0 f0f1 ; udiv', { ccr: 16 }, { kind: 'divide-by-zero' }],
    ['eeb0 0a40 ; vmov', { cpacr: 0 }, { kind: 'no-coprocessor' }],
    ['6808 ; ldr', { r1: 0xe000_e010, control: 1 }, { kind: 'bus', address: 0xe000_e010, access: 'read' }],
    ['b407 ; push', { msplim: STACK_TOP - 8 }, { kind: 'stack-limit', address: STACK_TOP - 12 }],
  ])('%s with %j', (listing, { r1 = 0, control = 0, msplim = 0, ...system }, fault) => {
    const core = coreFor(listing, { architecture: 'v8-M.main', fpu: 'single' });
    core.memory.addDevice({ address: 0xe000_e000, size: 0x1000, readWord: () => 0, writeWord() {} });
    Object.assign(core.system, system);
    Object.assign(core, { control, msplim });
    core.r.set([9, r1]);
    const before = core.save();
    expect([core.run(10), core.cycles, core.fault, core.save()]).toEqual([
      'fault',
      0,
      { ...fault, pc: 0 },
      before,
    ]);
  });

  test.each([
    [0x100, { kind: 'invalid-state', pc: 0x100 }],
    [0x3000_0001, { kind: 'bus', access: 'execute', pc: 0x3000_0000, address: 0x3000_0000 }],
    [0xffff_fffd, { kind: 'protection', access: 'execute', pc: 0xffff_fffc, address: 0xffff_fffc }],
  ])('and names the branch that went to %i', (target, fault) => {
    const core = coreFor('bf00 4700 ; nop, bx r0');
    core.r[0] = target;
    expect([core.run(10), core.fault]).toEqual(['fault', { ...fault, from: 2 }]);
  });
});

describe('an exception', () => {
  const HANDLER = 0x11;
  const withHandler = (listing: string) => coreFor(`${'bf00 '.repeat(8)}${listing}`, M4);

  test('aligns its frame, and a chain of handlers returns through it', () => {
    const core = withHandler('2001 4770 ; movs r0, #1, bx lr');
    Object.assign(core, { psp: RAM + 0x104, control: 2, pc: 4 });
    const before = [...core.r, core.xpsr];
    core.enterException(15, HANDLER);
    expect([core.psp, core.sp, core.lr, core.ipsr]).toEqual([RAM + 0xe0, STACK_TOP, 0xffff_fffd, 15]);
    expect(core.run(100)).toBe('exception-return');
    core.tailChain(14, HANDLER);
    expect([core.ipsr, core.run(100), core.returnFromException()]).toEqual([
      14,
      'exception-return',
      undefined,
    ]);
    expect([...core.r, core.xpsr]).toEqual(before);
  });

  test("stacks the FPU's registers only when its handler uses them", () => {
    const core = withHandler('eeb7 0a00 4770 ; vmov s0, #1.0, bx lr');
    [core.control, core.s[0]] = [4, 77];
    core.enterException(15, HANDLER);
    expect([core.lr, core.system.fpcar, core.memory.read(STACK_TOP - 72)]).toEqual([
      0xffff_ffe9,
      STACK_TOP - 72,
      0,
    ]);
    core.run(100);
    expect([core.s[0], core.memory.read(STACK_TOP - 72)]).toEqual([0x3f80_0000, 77]);
    core.returnFromException();
    expect([core.s[0], core.sp, core.control]).toEqual([77, STACK_TOP, 4]);
  });

  test('is entered although its frame cannot be stacked', () => {
    const core = withHandler('');
    core.sp = RAM + 16;
    expect(core.enterException(15, HANDLER)).toEqual({
      kind: 'bus',
      access: 'stacking',
      address: RAM - 16,
      pc: 0,
    });
    expect(core.pc).toBe(0x10);
  });

  test.each([0xffff_fff1, 0xffff_fff5, 0xffff_fff8])('from a thread cannot return by %i', (excReturn) => {
    const core = withHandler('');
    core.enterException(15, HANDLER);
    const before = core.save();
    expect([core.returnFromException(excReturn)?.kind, core.save()]).toEqual(['invalid-return', before]);
  });
});

test('translated code that is overwritten is translated again', () => {
  const core = coreFor(
    `3001 8011 3b01 d1fb be00 ; adds r0, #1, strh r1, [r2], subs r3, #1, bne, bkpt`,
    undefined,
    RAM,
  );
  core.hotArrivals = 1;
  core.r.set([0, 0x3002, RAM + 0x100, 2000]);
  while (core.r[3] > 1000) core.run(7 * 100);
  core.r[2] = RAM;
  expect([core.run(1e6), core.r[0]]).toEqual(['breakpoint', 1001 + 2 * 999]);
});

test('a trial, from inside a read, is unobserved and leaves nothing behind', () => {
  const core = coreFor('6808 6010 b672 be00 ; ldr r0, [r1], str r0, [r2], cpsid i, bkpt');
  const heard = vi.fn();
  core.watch(heard).add(RAM, 4, 'write');
  let [depth, tried] = [0, {}];
  const readWord = () => {
    if (depth++ > 0) return 7;
    tried = core.trial(() => [core.run(100), core.memory.read(RAM), core.system.primask]);
    expect([core.pc, core.r[0], core.memory.read(RAM), core.system.primask]).toEqual([0, 0, 0, 0]);
    return 8;
  };
  core.memory.addDevice({ address: DEVICE, size: 4, readWord, writeWord() {} });
  core.r.set([0, DEVICE, RAM]);
  expect([core.run(100), core.cycles, tried]).toEqual(['breakpoint', 5, ['breakpoint', 7, 1]]);
  expect(heard.mock.calls).toEqual([[RAM, 4, true, 8]]);
});

test('each watch hears of its own bytes, in code that was translated before it', () => {
  const core = coreFor('6008 3104 e7fc ; str r0, [r1], adds r1, #4, b 0');
  core.hotArrivals = 1;
  core.r[1] = RAM;
  core.run(3000);
  const [first, second] = [vi.fn(), vi.fn()];
  const watch = core.watch(first);
  watch.add(RAM + 0xc03, 6, 'access');
  core.watch(second).add(RAM + 0xc04, 1, 'write');
  watch.remove(RAM + 0xc04, 4);
  core.run(3000);
  expect([first, second].map(({ mock }) => mock.calls.map(([address]) => address - RAM))).toEqual([
    [0xc00, 0xc08],
    [0xc04],
  ]);
});

test('the MPU is asked about code that was translated while it was off', () => {
  const core = coreFor('6008 3104 e7fc ; str r0, [r1], adds r1, #4, b 0');
  core.hotArrivals = 1;
  core.r[1] = RAM;
  core.run(1200);
  core.accessCheck = (address, size, access) => access !== 'write' || address + size <= RAM + 0xc00;
  expect([core.run(1e6), core.fault]).toEqual([
    'fault',
    { kind: 'protection', access: 'write', address: RAM + 0xc00, pc: 0 },
  ]);
});

test('observers hear of calls, returns, a deeper stack and division by zero', () => {
  const core = coreFor(`
    f000 f801 ; bl 6
    be00      ; bkpt
    b500      ; push {lr}
    fbb0 f0f1 ; udiv r0, r0, r1
    bd00      ; pop {pc}`);
  const heard: unknown[] = [];
  const hear =
    (name) =>
    (...values) =>
      heard.push([name, core.pc, ...values]);
  core.observe({
    onCall: hear('call'),
    onReturn: hear('return'),
    onDeeperStack: hear('stack'),
    onDivideByZero: hear('zero'),
  });
  core.lowestMsp = STACK_TOP;
  core.countCycles();
  core.run(100);
  expect(heard).toEqual([
    ['call', 0, 6, 4, 3],
    ['stack', 6, STACK_TOP - 4],
    ['zero', 8],
    ['return', 12, 4, 4],
  ]);
  expect(Object.fromEntries(core.cyclesByAddress())).toEqual({ 0: 3, 6: 2, 8: 7, 12: 4 });
});

test('TT says what the MPU allows', () => {
  const core = coreFor('e841 f000 ; tt r0, r1', { architecture: 'v8-M.main' });
  core.accessCheck = (_address, _size, access) => access !== 'write';
  core.step();
  expect(core.r[0]).toBe(1 << 18);
});
