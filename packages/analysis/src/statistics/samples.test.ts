import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Samples } from './samples';

function samplesOf(values, firstAt = 0) {
  const samples = new Samples();
  values.forEach((value, index) => samples.add(value, firstAt + index));
  return samples;
}

const times = fc.array(
  fc.oneof(
    fc.nat(200),
    fc.nat(),
    fc.nat().map((n) => n * 1000),
  ),
  { minLength: 1, maxLength: 400, size: 'max' },
);

test('the figures agree with those of the sorted samples', () => {
  fc.assert(
    fc.property(times, (values) => {
      const { count, min, mean, p99, max, maxAt, histogram } = samplesOf(values).summarise();
      const sorted = values.toSorted((a, b) => a - b);
      expect([count, min, max, maxAt]).toEqual([
        values.length,
        sorted[0],
        sorted.at(-1),
        values.indexOf(max),
      ]);
      expect(mean).toBe(values.reduce((sum, value) => sum + value) / count);
      const exact = sorted[Math.ceil((count * 99) / 100) - 1];
      expect(p99).toBeGreaterThanOrEqual(exact);
      expect(p99).toBeLessThanOrEqual(exact * (1 + 1 / 32));
      const counts = histogram.map(
        ({ from, to }) => values.filter((value) => value >= from && value <= to).length,
      );
      expect(histogram.map((bin) => bin.count)).toEqual(counts);
    }),
  );
});

test('adding two sets together is the same as keeping one', () => {
  fc.assert(
    fc.property(times, times, (first, second) => {
      const both = samplesOf(second, first.length);
      both.absorb(samplesOf(first));
      expect(both.summarise()).toEqual(samplesOf([...first, ...second]).summarise());
    }),
  );
});

test('no samples make no distribution', () => expect(new Samples().summarise()).toBeUndefined());
