export { BaseHeap } from './base-heap';
export { type Block, START } from './block-table';
export { contains, doubleFree, invalidFree } from './faults';
export { FreeListHeap } from './free-list-heap';
export { adjustedPartOf, headerSizeOf, partBeforeMarkerOf } from './geometry';
export { MergingHeap } from './merging-heap';
export {
  checkOptions,
  checkRegion,
  type FailureHook,
  heapArrayOf,
  type HeapOptions,
  LARGEST_HEAP_BYTES,
  resolveEnvironment,
} from './options';
