export type { HeapOptions } from '@rtos/heap-blocks';
export { type Heap2, heap2 } from './heap-2';
