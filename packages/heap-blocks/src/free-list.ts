import type { Block } from './block-table';

/** The free blocks of a heap, in the order that its scheme searches them. */
export interface FreeList {
  /** Unlists the first block of at least `size` bytes, split down where it can be. Gives `NONE` if none fits. */
  take(size: number): Block;
  add(block: Block): void;
  /** In search order. Any empty blocks that link regions are among them. */
  entries(): Block[];
  /** What the last entry links to. */
  readonly end: Block;
  /** Whether `end` has a header in the heap's own memory. */
  readonly hasEndMarker: boolean;
}
