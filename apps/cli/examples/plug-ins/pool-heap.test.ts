import { readFileSync } from 'node:fs';
import { testHeap } from '@rtos/port-kit';
import { describe, expect, test } from 'vitest';
import { useSandbox } from '../../fixtures/sandbox';
import poolHeap from './pool-heap';

testHeap(test, poolHeap());
describe('with small blocks', () => testHeap(test, poolHeap({ blockSize: 100 })));

test('a request of any size takes one block, and a larger one fails', () => {
  const heap = poolHeap({ blockSize: 64 }).create({ totalSize: 200 });
  expect([65, 1, 64, 20, 1].map((size) => heap.allocate(size))).toEqual([
    0, 0x2000_0000, 0x2000_0040, 0x2000_0080, 0,
  ]);
});

describe('in a folder with nothing installed', () => {
  const { rtos } = useSandbox({ 'pool-heap.ts': readFileSync(new URL('pool-heap.ts', import.meta.url)) });

  test('--heap puts a design on it', () => {
    const { status, stdout } = rtos('run deferred-interrupt --heap ./pool-heap.ts --log');
    const [firstHandle] = /\d+$/m.exec(stdout);
    expect([status, Number(firstHandle)]).toEqual([0, 0x2000_0000]);
  });
});

test('a block size that makes no sense is refused', () => {
  expect(() => poolHeap({ blockSize: 0 })).toThrow('blockSize is 0');
});
