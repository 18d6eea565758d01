import { expect, test } from 'vitest';
import { RangeIndex } from './ranges';

test('no range holds the address before 0, which a return address of 0 leads to', () => {
  expect(new RangeIndex([{ start: 0, end: 8 }]).at(-1)).toBeUndefined();
});
