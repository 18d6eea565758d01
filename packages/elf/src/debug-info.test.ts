import { describe, expect, test } from 'vitest';
import { COMMITTED, fixture } from '../fixtures/build';
import { readElf } from './index';

describe.each(Object.keys(COMMITTED) as (keyof typeof COMMITTED)[])('%s', (name) => {
  const elf = readElf(fixture(name));
  const { debug, symbols } = elf;
  const addressOf = (symbol: string) => symbols.named(symbol).address;

  test('a line leads to its code, and that through the inlined calls', () => {
    const [address] = debug.addressesOf('sample.c', 11);
    expect(debug.callsAt(address)).toEqual([
      { function: 'weigh', source: { file: 'sample.c', line: 11 }, inlined: true },
      { function: 'weigh_twice', source: { file: 'sample.c', line: 17 }, inlined: true },
      { function: 'descend', source: { file: 'sample.c', line: 30 }, inlined: false },
    ]);
    expect(debug.addressesOf('ample.c', 11)).toEqual([]);
  });

  test('a function that the linker discarded does not claim the code near address 0', () => {
    expect(debug.addressesOf('sample.c', 22)).toEqual([]);
    expect(debug.functionNamed('discarded')).toBeUndefined();
    expect(debug.callsAt(addressOf('in_assembly') + 2)).toEqual([
      { function: 'in_assembly', inlined: false },
    ]);
  });

  test('a struct has its members, their offsets and their types', () => {
    const row = debug.typeNamed('Row_t');
    const member = (wanted: string) => row.members.find((each) => each.name === wanted);
    expect(row).toMatchObject({
      kind: 'struct',
      name: 'Row_t',
      sizeBytes: debug.typeNamed('struct Row').sizeBytes,
    });
    expect(row.sizeBytes).toBe(symbols.named('table').sizeBytes / 4);
    expect(member('name').type).toMatchObject({ kind: 'array', name: 'char[6]', length: 6, sizeBytes: 6 });
    expect(member('count')).toMatchObject({
      offsetBytes: 6,
      type: { name: 'Count', volatile: true, signed: false },
    });
    expect(member('next').type.target.members).toHaveLength(7);
    expect(member('level')).toMatchObject({ offsetBytes: 16, bitOffset: 1, bitSize: 9 });
    expect(Object.fromEntries(member('mode').type.enumerators)).toEqual({ OFF: 0, SLOW: 5, BACK: -1 });
    expect(debug.enumeratorNamed('SLOW')).toBe(5);
  });

  test.each([
    ['table[3].count', 2],
    ['table[0].name[5]', 1],
    ['table[1].whole', 4],
    ['table[1].bytes[2]', 1],
    ['grid[1][2]', 2],
    ['grid[1]', 6],
  ])('%s has an address, and the address has that name', (path, sizeBytes) => {
    const place = debug.placeNamed(path);
    expect(place.type?.sizeBytes).toBe(sizeBytes);
    expect(debug.placeAt(place.address, sizeBytes)?.name).toBe(path);
  });

  test('an access that fits no part names what holds it', () => {
    expect(debug.placeNamed('grid[1][2]')?.address).toBe(addressOf('grid') + 10);
    expect(debug.placeAt(addressOf('table') + 4, 4)?.name).toBe('table[0]+4');
    for (const path of ['table[4]', 'table.count', 'table[0].level', 'table[0]x', 'nothing', 'descend'])
      expect(debug.placeNamed(path)).toBeUndefined();
  });

  test('statics are variables too', () => {
    expect(debug.variables.filter((each) => each.name === 'calls').map(({ source }) => source)).toEqual([
      { file: 'sample.c', line: 7 },
      { file: 'other.c', line: 3 },
    ]);
    expect(debug.variableNamed('result')?.type.name).toBe('int');
  });

  test('a function has its parameters', () => {
    expect(debug.functionNamed('total')).toMatchObject({
      address: addressOf('total'),
      source: { file: 'other.c', line: 5 },
      parameters: [{ name: 'first', type: { name: 'Row_t *' } }, { name: 'rows' }],
      returns: { name: 'int' },
    });
    expect(debug.functionNamed('reset')).toMatchObject({ parameters: [], returns: undefined });
  });

  test('macros are those in force at the end of a unit', () => {
    const macros = debug.macrosOf(debug.unitAt(addressOf('descend')));
    const { parameters, body, source } = macros.get('SCALED');
    expect([parameters, body, source]).toEqual([
      ['x', 'by'],
      '( ( x ) * ( by ) )',
      { file: 'sample.h', line: 2 },
    ]);
    expect(macros.has('GONE')).toBe(false);
    expect(debug.macrosOf(debug.unitAt(addressOf('total'))).get('ROWS')?.body).toBe('4');
  });

  test('the optimisation level is that of the build, where the compiler records it', () => {
    const level = name.startsWith('gcc') ? /-(O.)/.exec(COMMITTED[name])?.[1] : undefined;
    expect(debug.unitAt(addressOf('total'))).toMatchObject({ optimisation: level, linkTimeOptimised: false });
  });

  test('a function without frame information is unwound by its instructions', () => {
    const registers = Object.assign(new Array(16).fill(0), { 13: 0x100, 15: addressOf('in_assembly') + 10 });
    const stack = new Map([
      [0x10c, 44],
      [0x110, 55],
      [0x114, 0xffff_fffd],
    ]);
    const unwound = elf.unwind({ registers, isCaller: true }, (address) => stack.get(address));
    expect(unwound).toMatchObject({ cfa: 0x118, frameBytes: 24, guessed: true });
    expect(unwound?.caller.registers).toMatchObject({ 4: 44, 5: 55, 13: 0x118, 15: 0xffff_fffd });
    expect(elf.unwind({ registers, isCaller: true }, () => undefined)).toBeUndefined();
  });

  test('nothing was unreadable', () => {
    expect(debug.problems).toEqual([]);
  });
});
