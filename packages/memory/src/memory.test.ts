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

describe('a chip', () => {
  const RAM = 0x2000_0000;
  const chip = () =>
    new Memory([
      { address: RAM, size: 256, kind: 'ram' },
      { address: 0, size: 64, kind: 'flash' },
      { address: RAM + 256, size: 256, kind: 'ram' },
    ]);

  it('joins banks that touch, and refuses flash over RAM', () => {
    expect(chip().bytes(RAM, 512)).toHaveLength(512);
    const banks = [
      { address: 0, size: 8, kind: 'ram' },
      { address: 4, size: 8, kind: 'flash' },
    ];
    expect(() => new Memory(banks)).toThrow('overlaps the ram at 0x00000000 to 0x00000007');
  });

  it('gives a region inside its RAM as a view of the same bytes', () => {
    const memory = chip();
    memory.write(RAM + 16, 7);
    const heap = memory.addRam({ address: RAM + 16, size: 32 });
    heap.setUint8(4, 9);
    expect([heap.getUint32(0, true), memory.read(RAM + 20), memory.bytes(RAM + 20, 1)[0]]).toEqual([7, 9, 9]);
  });

  it.each([RAM - 4, RAM + 508])('refuses a region that is partly inside, at %i', (address) => {
    expect(() => chip().addRam({ address, size: 8 })).toThrow('lies partly in');
  });

  it('lets a loader write flash, and not the program', () => {
    const memory = chip();
    memory.onFlashStore = vi.fn();
    memory.write(4, 1);
    memory.store(4, 2);
    expect(memory.read(4)).toBe(1);
    expect(memory.onFlashStore).toHaveBeenCalledWith(4, 2, 4);
  });

  it('asks the fallback only where nothing else answers', () => {
    const memory = chip();
    memory.fallback = { address: 0, size: 2 ** 32, readWord: () => 1, writeWord() {} };
    memory.addDevice({ address: 0x4000_0000, size: 4, readWord: () => 2, writeWord() {} });
    expect([RAM, 0x4000_0000, 0x4000_0004].map((address) => memory.load(address))).toEqual([0, 2, 1]);
  });

  it('has a word for each bit of a bit band', () => {
    const memory = chip();
    memory.addBitBand(RAM);
    memory.write(RAM + 4, 0x0f);
    memory.store(0x2200_0000 + 5 * 32 + 3 * 4, 0xff);
    memory.store(0x2200_0000 + 4 * 32, 0xfe, 1);
    expect(memory.read(RAM + 4)).toBe(0x080e);
    expect([0, 1, 11].map((bit) => memory.load(0x2200_0080 + 4 * bit))).toEqual([0, 1, 1]);
  });

  it('takes writes back', () => {
    const memory = chip();
    memory.write(RAM, 0x1111);
    const seen = memory.undoing(() => {
      memory.store(RAM, 0x22, 1);
      memory.store(RAM, 0x3333);
      return memory.read(RAM);
    });
    expect([seen, memory.read(RAM)]).toEqual([0x3333, 0x1111]);
  });
});
