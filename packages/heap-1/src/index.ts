export type { HeapOptions } from '@rtos/heap-blocks';
export { type Heap1, heap1 } from './heap-1';
