import { type Address, alignUp, type Layout, type Region } from '@rtos/core';
import type { Cpu } from '@rtos/cpu';

/** A region of the MPU is a power of two, from 32 bytes, and is aligned to its size. */
export const regionAlignmentFor = (size: number): number => 2 ** Math.max(5, Math.ceil(Math.log2(size)));

interface StaticBuffer extends Region {
  /** Such as `stack of "motor"`. Nothing while it is spare. */
  purpose: string | undefined;
}

/** Finds places for a design's static buffers, as the linker would. */
export class StaticMemory {
  private readonly buffers: StaticBuffer[] = [];
  private readonly spare: StaticBuffer[] = [];
  private end: Address;

  constructor(
    private readonly cpu: Cpu,
    private readonly layout: Layout,
    private readonly heapRegions: () => readonly Region[],
  ) {
    this.end = layout.staticAddress;
  }

  reserve(size: number, purpose: string, alignment: number = this.layout.alignment): Address {
    const index = this.spare.findLastIndex((each) => each.size === size && each.address % alignment === 0);
    const [buffer = this.place(size, alignment)] = index < 0 ? [] : this.spare.splice(index, 1);
    buffer.purpose = purpose;
    return buffer.address;
  }

  /** A design that creates and deletes a static object again and again uses the same buffer each time. */
  release({ address, size }: Region): void {
    const buffer = this.buffers.find((each) => each.address === address && each.size === size);
    if (buffer === undefined) return;
    buffer.purpose = undefined;
    this.spare.push(buffer);
  }

  purposeAt(address: Address): string | undefined {
    return this.buffers.find((each) => address >= each.address && address < each.address + each.size)
      ?.purpose;
  }

  private place(size: number, alignment: number): StaticBuffer {
    let address = alignUp(this.end, alignment);
    for (const region of this.heapRegions()) {
      const end = region.address + region.size;
      if (address < end && address + size > region.address) address = alignUp(end, alignment);
    }
    this.end = address + size;
    // A chip's RAM is what it is. There, only the timer task's queue comes here, and nothing reads its bytes.
    if (this.cpu.memory.backing === undefined) this.cpu.memory.addRam({ address, size });
    const buffer = { address, size, purpose: undefined };
    this.buffers.push(buffer);
    return buffer;
  }
}
