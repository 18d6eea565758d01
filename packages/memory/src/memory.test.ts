import { describe, expect, it, vi } from 'vitest';
import { formatAddress, Memory, UnmappedAddressError } from './index';

describe('RAM', () => {
  it('is zeroed and little-endian, at any alignment', () => {
    const memory = new Memory();
    const view = memory.addRam({ address: 0x1001, size: 8 });
    expect(memory.read(0x1005)).toBe(0);
    memory.write(0x1002, 0xfedcba98);
    expect([memory.read(0x1002, 1), memory.read(0x1004, 2), memory.read(0x1002)]).toEqual([
      0x98, 0xfedc, 0xfedcba98,
    ]);
    memory.write(0x1002, 0x1ff, 1);
    memory.write(0x1004, 0x1234, 2);
    expect(view.getUint32(1, true)).toBe(0x1234baff);
  });

  it('gives a live window', () => {
    const memory = new Memory();
    memory.addRam({ address: 0x100, size: 16 });
    memory.bytes(0x104, 2).fill(7);
    expect(memory.read(0x104)).toBe(0x0707);
  });

  it('refuses an access that is not wholly inside one region', () => {
    const memory = new Memory();
    memory.addRam({ address: 0x100, size: 16 });
    expect(() => memory.read(0x10d)).toThrow('There is no memory at 0x0000010d.');
    expect(() => memory.write(0xff, 1, 1)).toThrow(UnmappedAddressError);
    expect(() => memory.bytes(0x100, 17)).toThrow(UnmappedAddressError);
  });

  it('lets its owner fill it in just before the first access', () => {
    const memory = new Memory();
    const fill = vi.fn(() => view.setUint8(0, 42));
    const view = memory.addRam({ address: 0x100, size: 4 }, fill);
    memory.addRam({ address: 0x200, size: 4 });
    memory.read(0x200);
    expect(fill).not.toHaveBeenCalled();
    expect([memory.read(0x100), memory.read(0x100)]).toEqual([42, 42]);
    expect(fill).toHaveBeenCalledOnce();
  });
});

it('turns narrow accesses to a device into lanes of a word', () => {
  const memory = new Memory();
  const writeWord = vi.fn();
  memory.addDevice({ address: 0xe000e400, size: 8, readWord: () => 0xa1b2c3d4, writeWord });
  expect([memory.read(0xe000e403, 1), memory.read(0xe000e402, 2)]).toEqual([0xa1, 0xa1b2]);
  memory.write(0xe000e407, 0x1a0, 1);
  expect(writeWord).toHaveBeenCalledWith(0xe000e404, 0xa0000000, 0xff000000);
});

it('formats an address with eight digits', () => {
  expect(formatAddress(0x1a40)).toBe('0x00001a40');
});
