import {
  type Address,
  alignDown,
  alignUp,
  type ContextWord,
  type Layout,
  type Region,
  type StackImage,
  type StackSnapshot,
} from '@rtos/core';
import type { Memory } from '@rtos/memory';

/** A task's stack. The model runs no instructions, so the task declares how much of it is in use. */
export class TaskStack implements StackImage {
  readonly address: Address;
  readonly size: number;
  readonly contextBytes: number;
  usedBytes: number = 0;
  headroomBytes: number;
  /** Where the stack pointer stands when nothing is on the stack. */
  private readonly base: Address;
  private readonly growsDown: boolean;

  constructor(
    { address, size }: Region,
    readonly context: readonly ContextWord[],
    readonly layout: Layout,
  ) {
    this.address = address;
    this.size = size;
    this.contextBytes = context.reduce((bytes, word) => bytes + word.size, 0);
    this.growsDown = layout.stackGrowth === 'down';
    this.base = this.growsDown
      ? alignDown(address + size - layout.stackWordSize, layout.alignment)
      : alignUp(address, layout.alignment);
    this.headroomBytes = this.spareBytes;
  }

  get pointer(): Address {
    return this.growsDown ? this.base - this.usedBytes : this.base + this.usedBytes;
  }

  get contextAddress(): Address {
    const { alignment } = this.layout;
    return this.growsDown
      ? alignDown(this.pointer, alignment) - this.contextBytes
      : alignUp(this.pointer, alignment);
  }

  /** What `pxTopOfStack` holds: the end of the saved context that was pushed last. */
  get savedTop(): Address {
    return this.growsDown ? this.contextAddress : this.contextAddress + this.contextBytes;
  }

  /** What would be left if the context were saved now. Negative on overflow. */
  get spareBytes(): number {
    return this.growsDown ? this.savedTop - this.address : this.address + this.size - this.savedTop;
  }

  use(bytes: number): void {
    this.usedBytes = bytes;
    this.headroomBytes = Math.min(this.headroomBytes, this.spareBytes);
  }

  writeContext(memory: Memory): void {
    let address = this.contextAddress;
    for (const { value, size } of this.context) {
      writeLittleEndian(memory, address, value, size);
      address += size;
    }
  }

  snapshot(): StackSnapshot {
    const { address, size, usedBytes, headroomBytes, contextAddress } = this;
    return {
      address,
      size,
      usedBytes,
      headroomBytes,
      contextAddress,
      context: this.context.map((word) => ({ ...word })),
    };
  }
}

export function writeLittleEndian(memory: Memory, address: Address, value: number, size: number): void {
  const bytes = memory.bytes(address, size);
  for (let index = 0; index < size; index++) bytes[index] = Math.floor(value / 256 ** index) % 256;
}
