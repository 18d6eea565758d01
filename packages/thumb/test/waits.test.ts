import { expect, test } from 'vitest';
import { Random, SEED } from './random';
import { coreFor, DEVICE, RAM } from './tiny';

/** r0 and r1 are a count and its limit, and r2 points to RAM. */
const LOOPS = {
  'nothing at all': 'e7fe',
  'a flag': '6813 2b00 d0fc be00 ; ldr r3, [r2], cmp r3, #0, beq',
  'a function that gives the time':
    'f000 f804 3301 428b d3fa be00 b480 6813 bc80 4770 ; bl, adds, cmp, bcc, bkpt, push, ldr, pop, bx',
  'a register that counts down': '3801 d1fd be00 ; subs r0, #1, bne',
  'a register that counts up in threes': '3003 4288 dbfc be00 ; adds r0, #3, cmp r0, r1, blt',
  'a variable that counts up': '6813 3301 6013 6813 428b d9f9 be00 ; ldr, adds, str, ldr, cmp r3, r1, bls',
  'a halfword that counts and wraps':
    '8813 3301 b29b 8013 428b d1f9 be00 ; ldrh, adds, uxth, strh, cmp r3, r1, bne',
  'a count of 64 bits': '3801 f161 0100 ea50 0301 d1f9 be00 ; subs r0, #1, sbc r1, #0, orrs r3, r0, r1, bne',
  'a count with a step that IT skips for a while':
    '3001 4288 bf88 3402 e7fa ; adds r0, #1, cmp r0, r1, it hi, addhi r4, #2, b',
};

function prepare(listing: string, r0: number, r1: number) {
  const core = coreFor(listing);
  const waited = { cycles: 0 };
  core.r.set([r0, r1, RAM]);
  core.observe({ onWait: ({ cycles }) => (waited.cycles += cycles) });
  core.countCycles();
  return { core, waited };
}

test.each(Object.entries(LOOPS))('a wait for %s is jumped over, to the very cycle', (name, listing) => {
  const random = new Random(SEED);
  for (const [r0, r1] of [
    [9000, name.includes('64') ? 0 : 30_000],
    [2 ** 31 - 5000, 2 ** 31 - 2],
    [random.word(), random.word()],
  ]) {
    const [plain, quick] = [prepare(listing, r0, r1), prepare(listing, r0, r1)];
    plain.core.hotArrivals = Infinity;
    for (let run = 0; run < 6; run++) {
      const budget = 1 + random.below(40_000);
      const [expected, actual] = [plain, quick].map(({ core }) => [
        core.run(budget),
        core.cycles,
        ...core.r,
        core.xpsr,
        core.memory.read(RAM),
      ]);
      expect(actual).toEqual(expected);
    }
    expect(quick.core.cyclesByAddress()).toEqual(plain.core.cyclesByAddress());
    if (r0 === 9000) expect(quick.waited.cycles).toBeGreaterThan(20_000);
  }
});

test('a count of four billion ends when it should', () => {
  const { core } = prepare(LOOPS['a register that counts down'], 4e9, 0);
  expect([core.run(Infinity), core.cycles]).toEqual(['breakpoint', 4 * 4e9 - 2]);
});

test('a loop that begins to wait only after it was translated is found', () => {
  const { core, waited } = prepare('2809 bf18 0840 e7fb ; cmp r0, #9, it ne, lsrne r0, #1, b', 0, 0);
  for (let run = 0; run < 500; run++) {
    core.r[0] = 2 ** 31;
    core.run(150);
  }
  expect(waited.cycles).toBe(0);
  core.run(1e9);
  expect(waited.cycles).toBeGreaterThan(0.99e9);
});

test.each([
  [true, 1000],
  [false, 0],
])('a poll of a device is jumped over only if it says that it is steady: %s', (isSteady, least) => {
  const { core, waited } = prepare(LOOPS['a flag'], 0, 0);
  core.memory.addDevice({
    address: DEVICE,
    size: 4,
    readWord: () => (isSteady && core.noteSteadyRead(), 0),
    writeWord() {},
  });
  core.r[2] = DEVICE;
  core.run(50_000);
  expect(Math.min(waited.cycles, 1000)).toBe(least);
});

test('a count in watched memory is not jumped over', () => {
  const { core } = prepare(LOOPS['a variable that counts up'], 0, 4999);
  let stores = 0;
  core.watch(() => stores++).add(RAM, 4, 'write');
  expect([core.run(Infinity), stores]).toEqual(['breakpoint', 5000]);
});
