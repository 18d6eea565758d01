import { testHeap } from '@rtos/port-kit';
import { describe, expect, test } from 'vitest';
import poolHeap from './pool-heap';

testHeap(test, poolHeap());
describe('with small blocks', () => testHeap(test, poolHeap({ blockSize: 100 })));

test('a request of any size takes one block, and a larger one fails', () => {
  const heap = poolHeap({ blockSize: 64 }).create({ totalSize: 200 });
  expect([65, 1, 64, 20, 1].map((size) => heap.allocate(size))).toEqual([
    0, 0x2000_0000, 0x2000_0040, 0x2000_0080, 0,
  ]);
});

test('a block size that makes no sense is refused', () => {
  expect(() => poolHeap({ blockSize: 0 })).toThrow('blockSize is 0');
});
