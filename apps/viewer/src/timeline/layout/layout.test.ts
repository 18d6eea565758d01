import { formatDuration, formatMoment } from '@rtos/text';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { groupNamesakes, joinTables } from './namesakes';
import { fitted, lengthOf, wholeOf, zoomed } from './range';
import { rulerMarks, Scale } from './scale';

test('any zoom keeps its anchor in place, and fits within the run', () => {
  const share = fc.double({ min: 0, max: 1, noNaN: true });
  fc.assert(
    fc.property(
      fc.integer({ min: 0, max: 2 ** 36 }),
      share,
      fc.double({ min: 1e-3, max: 1e12, noNaN: true }),
      (end, place, factor) => {
        const whole = wholeOf({ start: 0, end });
        const anchor = whole.from + place * lengthOf(whole);
        const view = zoomed(whole, factor, anchor);
        expect((anchor - view.from) / lengthOf(view)).toBeCloseTo(place, 3);
        const { from, to } = fitted(view, whole);
        expect(from).toBeGreaterThanOrEqual(whole.from);
        expect(to).toBeLessThanOrEqual(whole.to + 1e-3);
      },
    ),
  );
});

test('the marks of a ruler have different labels at any zoom', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 0, max: 2 ** 40 }),
      fc.integer({ min: 1, max: 12 }),
      fc.constantFrom(32_768, 1e6, 72e6, 48e7),
      (from, power, hertz) => {
        const labels = rulerMarks(new Scale({ from, to: from + 10 ** power }, 1200), hertz).map(
          ({ label }) => label,
        );
        expect(labels.length).toBeGreaterThan(2);
        expect(new Set(labels).size).toBe(labels.length);
      },
    ),
  );
});

test('times are written in a fitting unit, and a moment to the cycle', () => {
  expect([0, 3, 90_000, 72e6].map((cycles) => formatDuration(cycles, 72e6))).toEqual([
    '0',
    '41.67 ns',
    '1.25 ms',
    '1 s',
  ]);
  expect(formatMoment(72_000_001, 72e6)).toBe('1.00000001 s');
});

test('namesakes share a row only if their lives do not overlap', () => {
  const lives = [
    ['job', 0, 5],
    ['job', 3, 9],
    ['other', 5, 6],
    ['job', 5, 7],
  ].map(([name, from, to]) => ({ name, from, to }));
  const groups = groupNamesakes(
    lives,
    ({ from }) => from,
    ({ to }) => to,
  );
  expect(groups).toEqual([[lives[0], lives[3]], [lives[1]], [lives[2]]]);
});

test('joined tables keep the type of each column', () => {
  const table = (...at) => ({ length: at.length, at: Float64Array.from(at), state: Uint8Array.from(at) });
  expect(joinTables([table(1, 2), table(), table(3)])).toEqual(table(1, 2, 3));
});
