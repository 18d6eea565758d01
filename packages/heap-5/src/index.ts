export { type Heap5, heap5, type Heap5Options } from './heap-5';
