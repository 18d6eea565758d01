import type { Allocation, HeapSnapshot, Region } from '@rtos/core';

export type BlockKind = 'stack' | 'kernel' | 'own' | 'free';

export const BLOCK_KINDS: Readonly<Record<BlockKind, string>> = {
  stack: 'task stack',
  kernel: 'kernel object',
  own: 'pvPortMalloc',
  free: 'free',
};

export interface Block extends Region {
  readonly kind: BlockKind;
  readonly label: string;
  readonly allocation?: Allocation;
}

/** Used and free together, in address order. */
export function blocksOf({ allocations, freeBlocks }: HeapSnapshot): Block[] {
  const used = allocations.map((allocation): Block => {
    const { address, size, purpose } = allocation;
    const kind = purpose === '' ? 'own' : purpose.startsWith('stack') ? 'stack' : 'kernel';
    return { address, size, kind, label: purpose || BLOCK_KINDS.own, allocation };
  });
  const free = freeBlocks.map((block): Block => ({ ...block, kind: 'free', label: 'free' }));
  return [...used, ...free].sort((a, b) => a.address - b.address);
}

/** A region's blocks. Neighbours of one kind that are each too thin to see become one. */
export function blocksToDraw(blocks: readonly Block[], region: Region, leastBytes: number): Block[] {
  const drawn: Block[] = [];
  for (const block of blocks) {
    if (block.address < region.address || block.address >= region.address + region.size) continue;
    const last = drawn.at(-1);
    if (last?.kind === block.kind && last.size < leastBytes && block.size < leastBytes) {
      drawn[drawn.length - 1] = {
        address: last.address,
        size: block.address + block.size - last.address,
        kind: last.kind,
        label: 'small blocks',
      };
    } else {
      drawn.push(block);
    }
  }
  return drawn;
}
