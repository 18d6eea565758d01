import { isInputError } from '@rtos/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { COMMITTED, fixture } from '../fixtures/build';
import { type DataType, type ElfFile, readElf } from './index';

function explore(type: DataType | undefined, depth: number): void {
  if (!type || depth === 0) return;
  for (const part of [type.target, type.element, ...(type.members ?? []).map((member) => member.type)])
    explore(part, depth - 1);
}

function askEverything(elf: ElfFile): void {
  const { debug } = elf;
  for (let address = 0; address < 0x120; address += 6) {
    const frame = { registers: [...new Array(15).fill(0x2000_0800), address], isCaller: address % 4 === 0 };
    debug.callsAt(address);
    debug.functionAt(address);
    debug.localsAt(frame, () => 0).forEach(({ type }) => explore(type, 3));
    debug.placeAt(0x2000_0000 + address / 2, 2);
    elf.unwind(frame, (at) => at);
  }
  debug.addressesOf('sample.c', 11);
  debug.placeNamed('table[1].bytes[2]');
  debug.functionNamed('drive::start');
  debug.enumeratorNamed('SLOW');
  explore(debug.typeNamed('Row_t'), 3);
  for (const unit of debug.units) {
    const macro = debug.macrosOf(unit).get('SCALED');
    void [unit.optimisation, macro?.body, macro?.parameters];
  }
}

test.each(Object.keys(COMMITTED) as (keyof typeof COMMITTED)[])(
  'no damage to %s crashes the reader',
  (name) => {
    const whole = fixture(name);
    // Each part is as likely to be hit as any other, however small it is.
    const parts = [
      whole.subarray(0, 150),
      whole.subarray(-800),
      ...readElf(whole).sections.map(({ bytes }) => bytes),
    ];
    const place = fc
      .constantFrom(...parts.filter(({ length }) => length > 0))
      .chain(({ byteOffset, length }) => fc.integer({ min: byteOffset, max: byteOffset + length - 1 }));
    const damage = fc.tuple(
      fc.noBias(place),
      fc.oneof(fc.constantFrom(0, 0x80, 0xff), fc.nat(255)),
      fc.constantFrom(1, 1, 4, 12),
    );

    const outcomes = { refused: 0, noted: 0 };
    fc.assert(
      fc.property(fc.array(damage, { minLength: 1, maxLength: 4 }), (damages) => {
        const bytes = whole.slice();
        for (const [offset, value, length] of damages) bytes.fill(value, offset, offset + length);
        let elf;
        try {
          elf = readElf(bytes);
        } catch (error) {
          if (!isInputError(error)) throw error;
          return void outcomes.refused++;
        }
        askEverything(elf);
        if (elf.debug.problems.length > 0) outcomes.noted++;
      }),
      { numRuns: process.env.CI ? 600 : 40 },
    );
    expect(Math.min(outcomes.refused, outcomes.noted)).toBeGreaterThan(0);
  },
);
