export { BaseHeap } from './base-heap';
export { type Block, type BlockTable, NONE } from './block-table';
export { countLeading } from './count-leading';
export { contains, doubleFree, invalidFree } from './faults';
export type { FreeList } from './free-list';
export { FreeListHeap, type Policy } from './free-list-heap';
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
