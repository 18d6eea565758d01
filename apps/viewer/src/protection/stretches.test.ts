import { expect, test } from 'vitest';
import { stretchesOf } from './stretches';

test('the highest region decides, but for its disabled subregions', () => {
  const regions = [
    { number: 0, address: 0x1000, size: 0x1000, disabledSubregions: 0 },
    { number: 5, address: 0x1800, size: 0x100, disabledSubregions: 0b0000_0110 },
  ];
  expect(stretchesOf(regions).map(({ address, size, region }) => [address, size, region?.number])).toEqual([
    [0, 0x1000, undefined],
    [0x1000, 0x800, 0],
    [0x1800, 0x20, 5],
    [0x1820, 0x40, 0],
    [0x1860, 0xa0, 5],
    [0x1900, 0x700, 0],
    [0x2000, 2 ** 32 - 0x2000, undefined],
  ]);
});
