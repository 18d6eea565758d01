import { heap1 } from '@rtos/heap-1';
import { heap2 } from '@rtos/heap-2';
import { heap4 } from '@rtos/heap-4';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { tableOf } from '../../fixtures/logs';
import { readAllocationLog } from '../log/read-log';
import { replayLog } from '../replay/replay';
import { sizeForDesign } from './size-for-design';
import { sizeForLog } from './size-for-log';
import { smallestSize } from './smallest-size';

it('finds an island below the edge, and recommends only what is steady', () => {
  const works = (size) => size === 904 || (size >= 1000 && size !== 1104);
  expect(smallestSize(works)).toEqual({
    smallestBytes: 904,
    isProvenSmallest: true,
    recommendedBytes: 1112,
    verifiedUpToBytes: 1384,
    largestFailingBytes: 1104,
  });
});

it('says when its trials did not reach the bottom', () => {
  expect(smallestSize((size) => size >= 80_000, { trials: 4 })).toMatchObject({
    smallestBytes: 80_000,
    isProvenSmallest: false,
    verifiedUpToBytes: 80_032,
  });
});

it('gives null where nothing works', () => {
  expect(smallestSize(() => false)).toBeNull();
  expect(sizeForLog(readAllocationLog('malloc,a,4000000000'), heap4()).size).toBeNull();
});

it('gives each scheme its own overhead, to the byte', () => {
  const log = readAllocationLog(tableOf([['a', 1000], 'a', ['b', 1000]]));
  const results = [heap1, heap2, heap4].map((scheme) => sizeForLog(log, scheme()));
  expect(results.map(({ size, ignoredFrees }) => [size.smallestBytes, ignoredFrees])).toEqual([
    [2009, true],
    [1016, false],
    [1016, false],
  ]);
});

it.each([heap2, heap4])('agrees with trying every size (%#)', (scheme) => {
  const ids = fc.constantFrom(...'abcde');
  const rows = fc.array(fc.oneof(ids, fc.tuple(ids, fc.integer({ min: 1, max: 200 }))), {
    maxLength: 25,
    size: 'max',
  });
  fc.assert(
    fc.property(rows, (script) => {
      const log = readAllocationLog(tableOf([['z', 1], ...script]));
      const works = (totalSize) => replayLog(log, scheme(), { totalSize }).failureCount === 0;
      const { smallestBytes, recommendedBytes, verifiedUpToBytes } = sizeForLog(log, scheme()).size;
      expect(works(smallestBytes)).toBe(true);
      for (let size = 0; size < smallestBytes; size += 8) expect(works(size)).toBe(false);
      for (let size = recommendedBytes; size <= verifiedUpToBytes; size += 8) expect(works(size)).toBe(true);
    }),
    { numRuns: 25 },
  );
});

it('sizes whatever a callback does with the heap, though it ignores a failure', () => {
  const run = (scheme) => {
    const heap = scheme.create({ totalSize: 1 });
    heap.allocate(0);
    heap.free(heap.allocate(100));
    heap.calloc(2, 100);
    return {};
  };
  expect([heap2, heap4].map((scheme) => sizeForDesign(scheme(), run).size.smallestBytes)).toEqual([328, 216]);
});

it('does not count what heap_1 was told to forget', () => {
  const run = (scheme) => {
    const heap = scheme.create();
    heap.allocate(800);
    heap.initialiseBlocks();
    heap.allocate(800);
    return {};
  };
  expect(sizeForDesign(heap1(), run).size.smallestBytes).toBe(809);
});

it('gives the fault that no size mends', () => {
  const fault = { code: 'double-free' };
  expect(sizeForDesign(heap4(), () => ({ fault }))).toEqual({ scheme: 'heap_4', size: null, fault });
});
