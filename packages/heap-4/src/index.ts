export type { HeapOptions } from '@rtos/heap-blocks';
export { type Heap4, heap4 } from './heap-4';
