export type { Allocator, AllocatorFactory } from './checked-allocator';
export { type Heap3, heap3, type Heap3Options } from './heap-3';
