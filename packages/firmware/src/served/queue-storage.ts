import type { Address } from '@rtos/core';
import { formatAddress } from '@rtos/memory';
import type { ItemStore, QueueControlBlock } from '@rtos/queue';
import type { ServedRun } from './served-run';

const MOST_SHOWN_BYTES = 12;
const HEX: readonly string[] = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));
const SPACED_HEX: readonly string[] = HEX.map((digits) => ` ${digits}`);

/**
 * A queue's items, in the firmware's memory. To the kernel an item is its address: it is copied from there once there is
 * room, and out to the receiver's buffer as it leaves the queue, however long either call has waited.
 */
export class QueueStorage implements ItemStore<Address> {
  private readonly itemSize: number;
  private readonly countAddress: Address;

  constructor(
    private readonly run: ServedRun,
    queue: QueueControlBlock,
    private readonly address: Address,
  ) {
    const { pointers, structs } = run;
    this.itemSize = queue.itemSize;
    this.countAddress = queue.address + structs.queueCountOffset;
    pointers.checkTarget(address, queue.capacity * queue.itemSize);
  }

  write(slot: number, source: Address): void {
    this.run.pointers.copy(this.address + slot * this.itemSize, source, this.itemSize);
  }

  read(slot: number): Address {
    const { target } = this.run.callState;
    this.run.pointers.copy(target, this.address + slot * this.itemSize, this.itemSize);
    return 1;
  }

  /** CMSIS-RTOS reads the count straight from the control block. */
  noteCount(count: number): void {
    this.run.machine.memory.write(this.countAddress, count);
  }

  text(slot: number): string {
    const { itemSize } = this;
    const { memory } = this.run.machine;
    const address = this.address + slot * itemSize;
    if (itemSize === 1 || itemSize === 2 || itemSize === 4) {
      const value = memory.read(address, itemSize);
      return memory.kindAt(value) === 'ram' && value > 0xffff ? formatAddress(value) : `${value}`;
    }
    const bytes = this.run.pointers.source(address, Math.min(itemSize, MOST_SHOWN_BYTES));
    let text = HEX[bytes[0] as number] as string;
    for (let index = 1; index < bytes.length; index++) text += SPACED_HEX[bytes[index] as number];
    return itemSize > MOST_SHOWN_BYTES ? `${text} …` : text;
  }
}
