import type { Address } from '@rtos/core';
import type { Moment } from './moment';

/** What an allocator gave out: of FreeRTOS's heap or the C library's, live or freed. */
export interface HeapBlock {
  readonly pointer: Address;
  readonly requestedBytes: number;
  readonly allocated: Moment;
  /** For the kernel's own, such as `stack of "parser"` where that is known. Undefined for the application's. */
  readonly purpose: string | undefined;
  /** Where its bytes begin that have not been given out again. */
  start: Address;
  freed?: Moment;
}

export interface BlockListener {
  allocated?(block: HeapBlock): void;
  freed?(block: HeapBlock): void;
  /** It was given to the allocator to free, and is free already. */
  freedAgain?(block: HeapBlock): void;
}

export const endOfBlock = ({ pointer, requestedBytes }: HeapBlock): Address => pointer + requestedBytes;

/** Every block, until its bytes are given out again. */
export class HeapBlocks {
  readonly listeners: BlockListener[] = [];
  /** The last request that got NULL. */
  failure: Moment | undefined = undefined;
  /** In order of address. They do not overlap. */
  private readonly blocks: HeapBlock[] = [];

  get live(): HeapBlock[] {
    return this.blocks.filter(({ freed }) => freed === undefined);
  }

  /** The one that holds `address`. */
  at(address: Address): HeapBlock | undefined {
    const block = this.blocks[this.indexAbove(address) - 1];
    return block && address < endOfBlock(block) ? block : undefined;
  }

  /** The nearest live blocks that start at or below `address`, and above it. */
  around(address: Address): { below?: HeapBlock; above?: HeapBlock } {
    const nearest = (from: number, step: number): HeapBlock | undefined => {
      let index = from;
      while (this.blocks[index]?.freed) index += step;
      return this.blocks[index];
    };
    const index = this.indexAbove(address);
    return { below: nearest(index - 1, -1), above: nearest(index, 1) };
  }

  add(pointer: Address, requestedBytes: number, allocated: Moment, purpose?: string): void {
    const { blocks } = this;
    const block = { pointer, requestedBytes, allocated, purpose, start: pointer };
    const end = pointer + Math.max(1, requestedBytes);
    const first = this.indexAbove(pointer) - (this.at(pointer) ? 1 : 0);
    let last = this.indexAbove(end - 1);
    const partly = blocks[last - 1];
    if (last > first && partly?.freed && endOfBlock(partly) > end) {
      partly.start = end;
      last--;
    }
    blocks.splice(first, last - first, block);
    for (const listener of this.listeners) listener.allocated?.(block);
  }

  free(pointer: Address, freed: () => Moment): void {
    const block = this.at(pointer);
    if (block?.pointer !== pointer) return;
    const wasFree = block.freed !== undefined;
    block.freed ??= freed();
    for (const listener of this.listeners) listener[wasFree ? 'freedAgain' : 'freed']?.(block);
  }

  private indexAbove(address: Address): number {
    let [low, high] = [0, this.blocks.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.blocks[middle] as HeapBlock).start <= address) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
