import { type Address, alignUp, type Region } from '@rtos/core';
import { contains, endOf } from '../image/memory-map';
import type { Machine } from '../machine/machine';
import { variableNamed } from './kernel-layout';

const HEADER_BYTES = 8;
const ALLOCATED_BIT = 0x8000_0000;
/** A free list that is longer than this has been overwritten. */
const MOST_FREE_BLOCKS = 4096;

/** Reports the calls of the file's own heap_1, heap_2 or heap_4, and reads its free list from memory. */
export function watchHeap(machine: Machine): void {
  const { elf, image, memory, traps, cpu, core } = machine;
  const [heap, start, nextFreeByte] = ['ucHeap', 'xStart', 'xNextFreeByte'].map((name) =>
    variableNamed(elf, name),
  );
  const [malloc, free] = [image.addressOf('pvPortMalloc'), image.addressOf('vPortFree')];
  if (heap === undefined || malloc === undefined || !(start ?? nextFreeByte)) return;
  const first = alignUp(heap.address, 8);
  const name = start === undefined ? 'heap_1' : variableNamed(elf, 'pxEnd') ? 'heap_4' : 'heap_2';
  const headerBytes = start === undefined ? 0 : HEADER_BYTES;
  const live = new Set<Address>();

  const freeBlocks = (): Region[] => {
    if (start !== undefined) return freeListFrom(machine, start.address, heap);
    const address = first + (memory.peek((nextFreeByte as Region).address) ?? 0);
    return [{ address, size: Math.max(0, endOf(heap) - address) }];
  };
  const allocated = (requestedBytes: number): void => {
    const [pointer, at] = [core.r[0] as Address, machine.now];
    const neededBytes = alignUp(requestedBytes, 8) + headerBytes;
    if (pointer === 0) {
      const failure = { requestedBytes, neededBytes, purpose: '', freeBlocks: freeBlocks() };
      return cpu.emit.allocationFailed?.({ type: 'allocationFailed', at, ...failure });
    }
    const size = headerBytes === 0 ? neededBytes : (memory.peek(pointer - 4) ?? 0) & ~ALLOCATED_BIT;
    const block = {
      address: pointer - headerBytes,
      size,
      pointer,
      requestedBytes,
      by: cpu.context.id,
      purpose: '',
    };
    live.add(pointer);
    cpu.emit.allocated?.({ type: 'allocated', at, allocation: block, freeBlocks: freeBlocks() });
  };

  const whole = { address: first, size: endOf(heap) - first - headerBytes };
  cpu.emit.heapCreated?.({
    type: 'heapCreated',
    at: machine.now,
    name,
    regions: [heap],
    freeBlocks: [whole],
  });
  traps.watch(malloc, () => {
    const requestedBytes = machine.argument(0);
    if (requestedBytes > 0) traps.afterReturn(() => allocated(requestedBytes));
  });
  if (free === undefined) return;
  traps.watch(free, () => {
    const pointer = machine.argument(0);
    if (live.delete(pointer))
      traps.afterReturn(() =>
        cpu.emit.freed?.({ type: 'freed', at: machine.now, pointer, freeBlocks: freeBlocks() }),
      );
  });
}

function freeListFrom({ memory }: Machine, start: Address, heap: Region): Region[] {
  const blocks: Region[] = [];
  let address = memory.peek(start) ?? 0;
  while (contains(heap, address) && blocks.length < MOST_FREE_BLOCKS) {
    const size = memory.peek(address + 4) ?? 0;
    if (size === 0) break;
    blocks.push({ address, size });
    address = memory.peek(address) ?? 0;
  }
  return blocks;
}
