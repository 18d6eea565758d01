// What QEMU does not model, or what is no register: qemu.test.ts has the rest.
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { bareCore } from '../fixtures/bare-core';
import { EXCEPTIONS } from './index';

const M3 = { core: 'cortex-m3' };
const [DEMCR, TRCENA, DWT_CTRL, CYCCNT, DWT_LAR] = [0xe000edfc, 1 << 24, 0xe0001000, 0xe0001004, 0xe0001fb0];

describe('the cycle counter', () => {
  test('counts while it and tracing are on, holds otherwise, and wraps', () => {
    const { board, memory } = bareCore(M3);
    const countAfter = (cycles, address, value) => {
      memory.store(address, value);
      board.now += cycles;
      return memory.load(CYCCNT);
    };
    expect(countAfter(10, DWT_CTRL, 1)).toBe(0);
    expect(countAfter(10, DEMCR, TRCENA)).toBe(10);
    expect(countAfter(10, DWT_CTRL, 0)).toBe(10);
    expect(countAfter(10, DWT_CTRL, 1)).toBe(20);
    expect(countAfter(10, CYCCNT, 0xffff_fffe)).toBe(8);
    expect(countAfter(2 ** 40 + 1, DEMCR, TRCENA)).toBe(9);
    expect(countAfter(10, DEMCR, 0)).toBe(9);
  });

  test('is locked on the M7 until it is given the key, and absent on the M0', () => {
    const counts = (core, ...first) => {
      const { board, memory } = bareCore({ core });
      for (const [address, value] of [...first, [DEMCR, TRCENA], [DWT_CTRL, 1]]) memory.store(address, value);
      board.now = 5;
      return memory.load(CYCCNT);
    };
    expect([counts('cortex-m7'), counts('cortex-m7', [DWT_LAR, 0xc5acce55]), counts('cortex-m0')]).toEqual([
      0, 5, 0,
    ]);
  });
});

test('the ITM passes on the bytes of its enabled ports', () => {
  const bytes = [];
  const { memory } = bareCore(M3, { itmByte: (port, byte) => bytes.push([port, byte]) });
  expect([memory.load(0xe0000e80) & 1, memory.load(0xe0000000)]).toEqual([1, 1]);
  memory.store(0xe0000000, 0x41, 1);
  memory.store(0xe0000008, 0x4342, 2);
  memory.store(0xe0000e00, 0b100);
  memory.store(0xe0000000, 0x44, 1);
  expect(bytes).toEqual([
    [0, 0x41],
    [2, 0x42],
    [2, 0x43],
  ]);
});

test('vectors come from the table that VTOR points to', () => {
  const controlChanged = vi.fn();
  const { hardware, memory } = bareCore({ ...M3, vectorTable: 0x1000 }, { controlChanged });
  memory.addRam({ address: 0x1000, size: 0x200 });
  memory.write(0x1000 + 4 * 14, 0x101);
  memory.write(0x1100 + 4 * 19, 0x201);
  expect(hardware.vectorOf(EXCEPTIONS.PendSV)).toBe(0x101);
  memory.store(0xe000ed08, 0x1100);
  expect([hardware.vectorOf(3), controlChanged.mock.calls.length]).toEqual([0x201, 1]);
});

test('a line is given its handler once, when first enabled or made pending, and is not enabled by that', () => {
  const handlerFor = vi.fn((irq) => ({ id: irq + 16 }));
  const { board, memory } = bareCore(M3, { handlerFor });
  for (const address of [0xe000e180, 0xe000e280, 0xe000e400]) memory.store(address, 0xffff_ffff);
  for (const [address, value] of [
    [0xe000e200, 1],
    [0xe000e200, 1],
    [0xe000e100, 2],
  ])
    memory.store(address, value);
  expect([handlerFor.mock.calls, board.dispatchNeeded]).toEqual([[[0], [1]], false]);
});

test('a fault in stacking is taken first, and the interrupt follows in a tail chain', () => {
  const log = [];
  const { board, hardware } = bareCore(M3, {
    beforeEntry: () => log.length === 0 && hardware.raiseFault('STKERR'),
    afterReturn: () => log.push(board.dispatchNeeded ? 'tail chain' : 'return'),
  });
  const { nvic } = hardware;
  board.enterHandler = ({ id }) => log.push(id, nvic.willTailChain);
  nvic.setEnabled(0, true);
  nvic.setPending(0);
  while (board.dispatchNeeded) {
    nvic.enter();
    nvic.leave();
  }
  expect(log).toEqual([3, true, 'tail chain', 16, false, 'return']);
});

test('a fault in HardFault or under FAULTMASK locks the core up', () => {
  const { hardware } = bareCore(M3);
  expect(hardware.raiseFault('DIVBYZERO')).toBe(EXCEPTIONS.HardFault);
  hardware.nvic.enter();
  expect([hardware.raiseFault('UNALIGNED'), hardware.supervisorCall()]).toEqual(['lock-up', 'lock-up']);
  hardware.nvic.leave();
  hardware.nvic.setFaultmask(true);
  expect(hardware.raiseFault('DEBUGEVT')).toBe('lock-up');
});

test('a WFI ends under PRIMASK, but not under BASEPRI or for a disabled line', () => {
  const { nvic } = bareCore(M3).hardware;
  const steps = [
    () => nvic.setPending(0),
    () => nvic.setEnabled(0, true),
    () => nvic.setPrimask(true),
    () => nvic.setPriority(0, 0x80),
    () => nvic.setBasepri(0x80),
  ];
  expect(steps.map((step) => step() ?? nvic.hasWakeUp)).toEqual([false, true, true, true, false]);
});

test('SYSRESETREQ needs the key', () => {
  const resetRequested = vi.fn();
  const { memory } = bareCore(M3, { resetRequested });
  for (const value of [4, 0x05fa_0000, 0x05fa_0004]) memory.store(0xe000ed0c, value);
  expect(resetRequested).toHaveBeenCalledOnce();
});

test.each([
  [8, 72e6, 89_999],
  [1, 1_000_050, 2 ** 30 + 9_999],
])(
  'SYST_CALIB gives 10 ms of a reference clock at 1/%i of %i Hz',
  (referenceClockDivider, cpuClockHz, value) => {
    expect(bareCore({ ...M3, referenceClockDivider }, {}, { cpuClockHz }).memory.load(0xe000e01c)).toBe(
      value,
    );
  },
);

test.each([
  ['none', [0, 0, 0]],
  ['single', [0xf0_0000, 0xc000_0000, 0x1011_0021]],
])('with the FPU "%s", CPACR, FPCCR and MVFR0 say so', (fpu, values) => {
  const { memory } = bareCore({ core: 'cortex-m4', fpu });
  memory.store(0xe000ed88, 0xffff_ffff);
  expect([0xe000ed88, 0xe000ef34, 0xe000ef40].map((address) => memory.load(address))).toEqual(values);
});

test('the MPU ignores the low bits of a misaligned base, says so once, and finds the first byte that it refuses', () => {
  const told = [];
  const { hardware, memory } = bareCore(M3, { misalignedRegion: ({ message }) => told.push(message) });
  memory.store(0xe000ed9c, 0x2000_0160 + 0x10);
  memory.store(0xe000eda0, 0x0300_000f);
  for (const control of [1, 0, 1]) memory.store(0xe000ed94, control);
  expect(told).toEqual([
    expect.stringContaining('0x20000100 to 0x200001ff, which starts and ends 96 bytes too low'),
  ]);
  expect(hardware.mpu.regions).toMatchObject([{ address: 0x2000_0100, size: 256, unprivileged: 'rwx' }]);
  expect(hardware.mpu.firstRefused(0x2000_0100, 256, 'write', false)).toBeUndefined();
  expect(hardware.mpu.firstRefused(0x2000_01fe, 4, 'write', false)).toBe(0x2000_0200);
});

test('the first byte that the MPU refuses in a long stretch is the one that a walk finds', () => {
  const region = fc.record({
    base: fc.nat(0x3fff),
    sizeField: fc.integer({ min: 4, max: 13 }),
    disabled: fc.nat(0xff),
    rights: fc.nat(7),
  });
  fc.assert(
    fc.property(
      fc.array(region, { maxLength: 8 }),
      fc.nat(0x3fff),
      fc.nat(0x1000),
      (regions, address, size) => {
        const { mpu } = bareCore(M3).hardware;
        mpu.loadRegions(
          regions.map(({ base, sizeField, disabled, rights }, number) => [
            (base & ~31) + 0x10 + number,
            (rights << 24) | (disabled << 8) | (sizeField << 1) | 1,
          ]),
        );
        mpu.writeWord(0xe000ed94, 0b101);
        const bytes = Array.from({ length: size }, (_, offset) => address + offset);
        expect(mpu.firstRefused(address, size, 'write', true)).toBe(
          bytes.find((byte) => !mpu.allows(byte, 'write', true)),
        );
      },
    ),
  );
});

test('FAULTMASK cannot be set in NMI', () => {
  const { nvic } = bareCore(M3).hardware;
  nvic.pend(nvic.line(EXCEPTIONS.NMI));
  nvic.enter();
  nvic.setFaultmask(true);
  nvic.leave();
  expect(nvic.faultmask).toBe(false);
});
