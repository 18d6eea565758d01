import { heap1 } from '@rtos/heap-1';
import { heap2 } from '@rtos/heap-2';
import { heap3 } from '@rtos/heap-3';
import { heap4 } from '@rtos/heap-4';
import { expect, it } from 'vitest';
import { tableOf } from '../../fixtures/logs';
import { readAllocationLog } from '../log/read-log';
import { heapMap } from './heap-map';
import { replayLog } from './replay';

// Two neighbours are freed, and then a block is wanted that only both together can hold.
const LOG = readAllocationLog(tableOf([['a', 88], ['b', 88], ['c', 24], 'a', 'b', ['d', 150], 'd']));
const replay = (scheme) => replayLog(LOG, scheme(), { totalSize: 264 });

it.each([heap3, heap4])('gives the figures of a scheme that merges (%#)', (scheme) => {
  expect(replay(scheme)).toMatchObject({
    peakUsedBytes: 224,
    fewestFreeBytes: 32,
    freeBytes: 224,
    largestFreeBlockBytes: 192,
    ignoredFrees: false,
    firstFailure: null,
  });
});

it('shows where heap_2 fails for want of merging', () => {
  expect(replay(heap2).firstFailure).toEqual({
    line: 7,
    requestedBytes: 150,
    neededBytes: 160,
    cause: 'fragmented',
    freeBytes: 224,
    freeBlockCount: 3,
    largestFreeBlockBytes: 96,
    map: ['0x20000000  ............|...........####....', expect.stringContaining('8 bytes a character')],
  });
});

it('leaves out the frees on heap_1, and says so', () => {
  expect(replay(heap1)).toMatchObject({
    ignoredFrees: true,
    peakUsedBytes: 200,
    failureCount: 1,
    firstFailure: { line: 7, cause: 'exhausted' },
  });
});

it('does not count a request for nothing as a failure', () => {
  expect(
    replayLog(readAllocationLog(tableOf([['a', 0], 'a'])), heap4(), { totalSize: 64 }).failureCount,
  ).toBe(0);
});

it('draws each region on its own lines, and marks cells that are partly used', () => {
  const blocks = [
    { address: 0x100, size: 12, used: true },
    { address: 0x10c, size: 20, used: false },
    { address: 0x900, size: 520, used: true },
  ];
  expect(heapMap(blocks).slice(0, -1)).toEqual([
    '0x00000100  #:..',
    `0x00000900  ${'#'.repeat(64)}`,
    '0x00000b00  #',
  ]);
});
