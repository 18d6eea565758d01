import { describe, expect, test } from 'vitest';
import { fixture } from '../fixtures/build';
import { isElf } from './header';
import { ELF_LIMITS, readElf } from './index';

const bytes = fixture('gcc-dwarf2.elf');
const elf = readElf(bytes);
const ascii = (text: string) => new TextEncoder().encode(text);

function patched(offset: number, ...values: number[]) {
  const copy = bytes.slice();
  copy.set(values, offset);
  return copy;
}

/** The file with other contents at the start of a section. */
function withSection(name: string, contents: ArrayLike<number>, from = bytes) {
  const copy = from.slice();
  readElf(copy).section(name)?.bytes.set(contents);
  return copy;
}

describe('the image', () => {
  test('initial data is loaded in flash, and found by its address in RAM', () => {
    const data = elf.segments.find(({ runAddress }) => runAddress === 0x2000_0000);
    expect(data).toMatchObject({ loadAddress: 0x1000, writable: true, executable: false });
    expect([...(elf.initialBytes(0x2000_0002, 4) ?? [])]).toEqual([2, 0, 3, 0]);
    expect(elf.initialBytes(0x2000_0800, 4)).toBeUndefined();
  });

  test('a zero-filled section has a size and no bytes', () => {
    expect(elf.section('.bss')).toMatchObject({ allocated: true, sizeBytes: 92, bytes: { length: 0 } });
  });
});

describe('symbols', () => {
  test('a function is found from any of its bytes, without the Thumb bit', () => {
    const { address, sizeBytes } = elf.symbols.named('reset');
    expect(address).toBe(elf.entry);
    expect(address % 2).toBe(0);
    expect(elf.symbols.functionAt(address + sizeBytes - 1)?.name).toBe('reset');
    expect(elf.symbols.functionAt(address + sizeBytes)?.name).not.toBe('reset');
  });

  test('one with no size reaches the next', () => {
    const { address } = elf.symbols.named('in_assembly');
    expect(elf.symbols.functionAt(address + 12)?.name).toBe('in_assembly');
    expect(elf.symbols.functionAt(address + 16)?.name).toBe('descend');
  });

  test('statics of one name are told apart by their files', () => {
    expect(elf.symbols.allNamed('calls').map(({ file }) => file)).toEqual(['sample.c', 'other.c']);
  });

  test('a literal pool is data', () => {
    const { address, sizeBytes } = elf.symbols.named('reset');
    expect([address, address + sizeBytes - 4].map((at) => elf.symbols.isData(at))).toEqual([false, true]);
  });
});

describe('attributes', () => {
  test.each([
    ['gcc-dwarf2.elf', { architecture: 'v6-M', fpu: 'none', dsp: false, hardFloatAbi: false }],
    ['gcc-dwarf5.elf', { architecture: 'v7E-M', fpu: 'single', dsp: true, hardFloatAbi: true }],
    ['clang-dwarf5.elf', { architecture: 'v7-M', fpu: 'none', dsp: false, hardFloatAbi: false }],
  ] as const)('of %s', (name, attributes) => {
    expect(readElf(fixture(name)).attributes).toMatchObject(attributes);
  });

  test.each([
    ['Cortex-M3', { architecture: 'v7-M', fpu: 'none' }],
    ['Cortex-M4.fp.sp', { architecture: 'v7E-M', fpu: 'single' }],
    ['Cortex-M7.fp.dp', { architecture: 'v7E-M', fpu: 'double' }],
  ])('Keil’s --cpu=%s stands in for them', (cpu, attributes) => {
    const keil = withSection('.comment', ascii(`ArmLink --cpu=${cpu}\0`));
    const view = new DataView(keil.buffer);
    const index = elf.sections.findIndex(({ name }) => name === '.ARM.attributes');
    view.setUint32(view.getUint32(32, true) + 40 * index + 4, 0);
    expect(readElf(keil).attributes).toMatchObject(attributes);
  });
});

describe('a file that cannot run gets one message', () => {
  const profileAt = elf
    .section('.ARM.attributes')
    .bytes.findIndex((byte, at, all) => byte === 7 && all[at + 1] === 0x4d);
  const cortexA = Uint8Array.from(elf.section('.ARM.attributes').bytes).fill(
    0x41,
    profileAt + 1,
    profileAt + 2,
  );

  test.each([
    ['empty', new Uint8Array(), 'is empty'],
    ['text', ascii('int main() {}'), 'is not an ELF file'],
    ['Intel HEX', ascii(':020000040800F2'), 'Intel HEX'],
    ['a library', ascii('!<arch>\n'), 'library that is not linked'],
    ['a pointer of Git LFS', ascii('version https://git-lfs.github.com/spec/v1'), 'git lfs pull'],
    ['an object file', patched(16, 1), 'object file that is not linked'],
    ['RISC-V', patched(18, 243), 'is for RISC-V'],
    ['an unknown processor', patched(18, 0xe7, 3), 'ELF machine 999'],
    ['big-endian', patched(5, 2, ...bytes.slice(6, 18), 0, 40), 'big-endian'],
    ['Cortex-A', withSection('.ARM.attributes', cortexA), 'is for Arm Cortex-A'],
    ['without segments', patched(44, 0), 'nothing to load'],
    ['with too many segments', patched(44, 0, 0x20), 'limit of 1024 segments'],
    ['too large', new Uint8Array(ELF_LIMITS.fileBytes + 1), 'limit of 256 MiB'],
  ])('%s', (_, file, message) => {
    expect(() => readElf(file, 'app.elf')).toThrow(
      expect.objectContaining({
        name: 'InputError',
        message: expect.stringMatching(`^app.elf .*${message}`),
      }),
    );
  });

  test('with a huge name for each of its symbols', () => {
    const [names, table] = [new Uint8Array(1 << 20).fill(0x61), new Uint8Array(16 * 20_000)];
    const file = Buffer.concat([bytes, names, table]);
    const place = (name: string, offset: number, length: number) => {
      const header = file.readUInt32LE(32) + 40 * elf.sections.findIndex((section) => section.name === name);
      file.writeUInt32LE(offset, header + 16);
      file.writeUInt32LE(length, header + 20);
    };
    place('.strtab', bytes.length, names.length);
    place('.symtab', bytes.length + names.length, table.length);
    expect(() => readElf(file)).toThrow("limit of 64 MiB of symbols' names");
  });

  test('cut short, wherever the cut is', () => {
    for (let length = 4; length < bytes.length; length += length < 60 ? 1 : 97)
      expect(() => readElf(bytes.subarray(0, length))).toThrow(`is cut short: it has ${length} bytes`);
  });

  test('isElf looks at the first bytes alone', () => {
    expect([bytes.subarray(0, 4), ascii('ELF')].map(isElf)).toEqual([true, false]);
  });
});

describe('debug information that cannot be read', () => {
  const descend = elf.symbols.named('descend').address;

  test('leaves the symbols, and says what is wrong', () => {
    const { debug } = readElf(withSection('.debug_info', [0xff, 0xff, 0xff, 0xff]));
    expect(debug.callsAt(descend)).toEqual([{ function: 'descend', inlined: false }]);
    expect(debug.placeAt(elf.symbols.named('table').address + 6)?.name).toBe('table+6');
    expect(debug.problems).toEqual([expect.stringContaining('64-bit DWARF')]);
  });

  test('one damaged unit does not lose the others', () => {
    const { debug } = readElf(
      withSection('.debug_info', [...elf.section('.debug_info').bytes.slice(0, 4), 9]),
    );
    expect(debug.units.map(({ name }) => name)).toEqual(['other.c']);
  });

  test('compression other than zlib’s is named', () => {
    const { debug } = readElf(withSection('.debug_info', [2], fixture('gcc-dwarf5.elf')));
    expect(debug.present).toBe(false);
    expect(debug.problems).toEqual([expect.stringContaining('--compress-debug-sections=zlib')]);
  });
});
