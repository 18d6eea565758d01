import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { tour, traceOf } from '../../../tooling/test/traces';
import { Coverage, describeEvent, Extremes, instantsBetween, spanAt, spansBetween, valueAt } from './index';

const rising = fc
  .array(fc.nat(40), { maxLength: 24, size: 'max' })
  .map((times) => times.sort((a, b) => a - b));
const spanTables = rising.map((times) => {
  const length = times.length >> 1;
  const column = (side) => Float64Array.from({ length }, (_, row) => times[2 * row + side]);
  return { length, start: column(0), end: column(1) };
});
const seriesTables = rising.map((times) => ({
  length: times.length,
  at: Float64Array.from(times),
  value: Float64Array.from(times, (time, row) => (time * 7 + row * 13) % 11),
}));
const stretches = fc
  .tuple(fc.integer({ min: -4, max: 90 }), fc.nat(40))
  .map(([from, length]) => [from / 2, (from + length) / 2]);
const rowsIn = ({ from = 0, to, length }) =>
  Array.from({ length: (to ?? length) - from }, (_, row) => from + row);

describe('searches agree with a look at every row', () => {
  it('for spans', () => {
    fc.assert(
      fc.property(spanTables, stretches, (spans, [from, to]) => {
        const { start, end } = spans;
        const rows = rowsIn(spans);
        expect(spanAt(spans, from)).toBe(rows.findIndex((row) => start[row] <= from && from < end[row]));
        expect(rowsIn(spansBetween(spans, from, to))).toEqual(
          rows.filter((row) => end[row] >= from && start[row] <= to),
        );
        const overlap = (row) => Math.max(0, Math.min(to, end[row]) - Math.max(from, start[row]));
        const counts = (row) => row % 3 > 0;
        expect(new Coverage(spans, counts).between(from, to)).toBe(
          rows.filter(counts).reduce((sum, row) => sum + overlap(row), 0),
        );
      }),
      { numRuns: 500 },
    );
  });

  it('for series', () => {
    fc.assert(
      fc.property(seriesTables, stretches, (series, [from, to]) => {
        const { at, value } = series;
        const inside = rowsIn(series).filter((row) => at[row] >= from && at[row] <= to);
        expect(rowsIn(instantsBetween(series, from, to))).toEqual(inside);
        expect(valueAt(series, from)).toBe(value.findLast((_, row) => at[row] <= from));
        const seen = [value.findLast((_, row) => at[row] < from), ...inside.map((row) => value[row])].filter(
          (each) => each !== undefined,
        );
        expect(new Extremes(series).between(from, to)).toEqual(
          seen.length ? { min: Math.min(...seen), max: Math.max(...seen) } : undefined,
        );
      }),
      { numRuns: 500 },
    );
  });
});

describe('describeEvent', () => {
  const trace = traceOf(tour);
  const describeFirst = (type) =>
    describeEvent(
      [...trace.events()].find((event) => event.type === type),
      (id) => trace.nameOf(id),
    );

  it.each([
    ['taskBlocked', 'parser', 'reason=receive object=bytes list=suspended'],
    ['holderChanged', 'lock', 'holder=parser'],
    ['schedulerStarted', '', ''],
    [
      'allocated',
      '',
      'address=0x20000000 size=24 pointer=0x20000008 requestedBytes=16 by=main purpose="" freeBlocks=1 freeBytes=32736',
    ],
    ['faulted', 'main', expect.stringMatching(/^assertion: .*the scheduler never ends/)],
  ])('puts %s into words', (type, subject, details) => {
    expect(describeFirst(type)).toMatchObject({ subject, details });
  });
});
