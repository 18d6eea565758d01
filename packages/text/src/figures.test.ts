import { expect, test } from 'vitest';
import { counted, formatCount, formatDuration, formatMoment, formatShare, oneLine } from '.';

test.each([
  [counted(1, 'tick'), '1 tick'],
  [counted(1024, 'byte'), '1,024 bytes'],
  [counted(0, 'switch', 'switches'), '0 switches'],
  [formatDuration(0, 1e6), '0'],
  [formatDuration(1250, 1e6), '1.25 ms'],
  [formatDuration(999_999, 1e6), '1 s'],
  [formatDuration(0, 72e6), '0'],
  [formatDuration(1, 72e6), '13.89 ns'],
  [formatDuration(1080, 72e6), '15 µs'],
  [formatDuration(71_999, 72e6), '1 ms'],
  [formatDuration(108e6, 72e6), '1.5 s'],
  [formatMoment(96_001, 8e6), '12.0001 ms'],
  [formatMoment(96_000, 8e6, 8000), '12 ms'],
  [formatShare(0), '0.0%'],
  [formatShare(1e-6), '<0.1%'],
  [formatShare(0.0001), '<0.1%'],
  [formatShare(0.1234), '12.3%'],
  [formatShare(0.125), '12.5%'],
  [formatShare(1), '100.0%'],
  [oneLine('a\n\tb\x07'), 'a\\n\\tb\\x07'],
])('%s is %s', (actual, expected) => expect(actual).toBe(expected));

test.each([0, 999, 1000, -1234, 1_234_567.891_23, 0.5, 2 ** 53])(
  '%d is grouped as Intl groups it',
  (count) => {
    expect(formatCount(count)).toBe(count.toLocaleString('en'));
  },
);
