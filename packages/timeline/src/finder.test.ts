import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Finder } from './finder';

it('finds the last time at or before any other, whatever it was asked before', () => {
  fc.assert(
    fc.property(
      fc.array(fc.nat(50), { maxLength: 200 }),
      fc.array(fc.integer({ min: -2, max: 52 })),
      (list, asked) => {
        const times = Float64Array.from(list).sort();
        const finder = new Finder(times);
        expect(asked.map((time) => finder.lastAtMost(time))).toEqual(
          asked.map((time) => times.findLastIndex((each) => each <= time)),
        );
      },
    ),
  );
});
