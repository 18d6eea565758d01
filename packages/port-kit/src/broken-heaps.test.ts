import { ARM_LAYOUT } from '@rtos/core';
import { heap1 } from '@rtos/heap-1';
import { heap4 } from '@rtos/heap-4';
import { expect, test } from 'vitest';
import { failuresOf, spoil } from '../fixtures/spoil';
import { testHeap } from './index';

const withHeap = (changes) => ({
  name: 'spoilt',
  create: (environment) => spoil(heap4().create(environment), (heap) => changes(heap, environment)),
});
const ignoring = (key) => ({
  name: 'spoilt',
  create: (given) => heap4().create({ ...given, [key]: undefined }),
});
const failures = (scheme, options) =>
  failuresOf((add) => testHeap(add, scheme, { totalSize: 2048, ...options }));

function sharingOneHeap() {
  let only;
  return {
    name: 'spoilt',
    create: (environment) => (only ??= heap4().create({ totalSize: 2048, ...environment })),
  };
}

function swallow(action) {
  try {
    action();
  } catch {
    // That is the flaw.
  }
}

// prettier-ignore
const BROKEN = [
  ['a need for an environment', 'works alone', { name: 'spoilt', create: ({ ...given }, { layout } = given) => heap4().create({ ...given, layout: { ...layout } }) }],
  ['one heap for all runs', 'holds no state', sharingOneHeap()],
  ['a memory of its own', 'RAM in the memory that it is given', ignoring('memory')],
  ['a size of its own', "give lacks: ['totalSize']", ignoring('totalSize')],
  ['the Arm layout everywhere', 'an allocation is aligned (8-byte pointers, alignment 16)', ignoring('layout')],
  ['no clearing', 'clearOnFree wipes', ignoring('clearOnFree')],
  ['a region that is too short', 'lies in a region', withHeap((heap) => ({ regions: [{ ...heap.regions[0], size: 256 }] }))],
  ['half of each request', 'overlaps no live one', withHeap((heap) => ({ allocate: (size) => heap.allocate(Math.ceil(size / 2)) }))],
  ['a stray write', 'left alone', withHeap((heap, given) => ({ free: (address) => (heap.free(address), given.memory.write(heap.regions[0].address + 16, 0)) }))],
  ['an error for no room', 'gives 0 when there is no room', withHeap((heap) => ({ allocate: (size) => heap.allocate(size) || [].at(0).address }))],
  ['sizes that wrap', 'allocate(4294967295) should be 0', withHeap((heap) => ({ allocate: (size) => heap.allocate((size + 8) >>> 0) }))],
  ['a fault for NULL', 'freeing 0 does nothing', withHeap((heap) => ({ free: (address) => heap.free(address || 1) }))],
  ['a leak', 'can be allocated again', withHeap(() => ({ free() {} }))],
  ['no word of a bad free', 'which was never allocated, threw no Fault', withHeap((heap) => ({ free: (address) => swallow(() => heap.free(address)) }))],
  ['a block that starts late', 'blockOf gives the block around', withHeap((heap) => ({ blockOf: (address) => ({ ...heap.blockOf(address), address: address + 1 }) }))],
  ['too large an estimate', 'blockSizeFor(12) is 512', withHeap(() => ({ blockSizeFor: (size) => size + 500 }))],
  ['blocks backwards', 'in address order', withHeap((heap) => ({ blocks: () => heap.blocks().reverse() }))],
  ['only used blocks', 'blocks and freeBlocks disagree', withHeap((heap) => ({ blocks: () => heap.blocks().filter(({ used }) => used) }))],
  ['a free list backwards', 'the order that it is searched', withHeap((heap) => ({ freeBlocks: () => heap.freeBlocks().reverse() }))],
  ['a fixed free size', 'freeBytes should be', withHeap(() => ({ freeBytes: 2048 }))],
  ['a low-water mark that rises', 'minimumEverFreeBytes should be', withHeap((heap) => ({ get minimumEverFreeBytes() { return heap.freeBytes; } }))],
  ['a reset that does nothing', 'after its reset', withHeap(() => ({ resetMinimumEverFreeBytes() {} }))],
  ['frees not counted', 'freeCount should be 1', withHeap((heap) => ({ statistics: () => ({ ...heap.statistics(), freeCount: 0 }) }))],
  ['half a reset', 'It kept 1 of 2', withHeap((heap) => ({ initialiseBlocks: () => heap.free(heap.blocks()[0].address + 8) }))],
  ['a look that allocates', 'looking at it changes nothing', withHeap((heap) => ({ blockSizeFor: (size) => (heap.free(heap.allocate(size)), heap.blockSizeFor(size)) }))],
];

test('a heap that is wrapped but not changed passes', () => {
  expect(failures(withHeap(() => ({})))).toEqual([]);
});

test.each(BROKEN)('a heap with %s fails: %s', (_, message, scheme) => {
  expect(failures(scheme).join('\n')).toContain(message);
});

test('what a heap lacks must be said, and must be true', () => {
  expect(failures(heap1()).join()).toContain('heap_1 can never take memory back');
  expect(failures(heap4(), { lacks: ['free'], layouts: [ARM_LAYOUT] })).toEqual([
    'heap_4 breaks the guarantee that freeing anything but a live allocation throws a Fault ' +
      "(4-byte pointers, alignment 8). free, with lacks: ['free'], threw no Fault.",
  ]);
});
