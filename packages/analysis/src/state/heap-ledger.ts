import type { EventHandlers } from '@rtos/bus';
import type { Address, Id, Region } from '@rtos/core';
import { CallRecord, type ActorState } from './actors';

export interface HeapEntry {
  readonly size: number;
  readonly requestedBytes: number;
  readonly purpose: string;
  readonly allocated: CallRecord;
}

export interface FreedBlock extends HeapEntry {
  readonly pointer: Address;
  readonly freed: CallRecord;
}

const FREES_KEPT = 4096;

export function bytesIn(blocks: Iterable<{ readonly size: number }>): number {
  let bytes = 0;
  for (const { size } of blocks) bytes += size;
  return bytes;
}

export function largestOf(blocks: readonly Region[]): number {
  return blocks.reduce((largest, { size }) => Math.max(largest, size), 0);
}

/** Who holds the heap's bytes. */
export class HeapLedger {
  name: string = 'the heap';
  regions: readonly Region[] = [];
  /** By pointer. */
  readonly entries = new Map<Address, HeapEntry>();
  /** The last block to be freed at each pointer, of those freed lately. */
  readonly freed = new Map<Address, FreedBlock>();
  /** The tasks that deleted themselves and wait for the idle task to free them, the oldest first. */
  readonly unfreed = new Map<Id, { readonly deleted: CallRecord; readonly bytes: number }>();
  private readonly taskBytes = new Map<Id, number>();

  get unfreedBytes(): number {
    let total = 0;
    for (const { bytes } of this.unfreed.values()) total += bytes;
    return total;
  }

  follow(state: { recordCall(): CallRecord; task(id: Id): ActorState }): EventHandlers {
    const { entries, freed, unfreed, taskBytes } = this;
    const sizeAt = (pointer: Address): number => entries.get(pointer)?.size ?? 0;
    return {
      heapCreated: ({ name, regions }) => {
        this.name = name;
        this.regions = regions;
      },
      allocated: ({ allocation: { pointer, size, requestedBytes, purpose } }) =>
        entries.set(pointer, { size, requestedBytes, purpose, allocated: state.recordCall() }),
      freed: ({ pointer }) => {
        const entry = entries.get(pointer);
        entries.delete(pointer);
        if (entry === undefined) return;
        if (freed.size >= FREES_KEPT) freed.clear();
        freed.set(pointer, { ...entry, pointer, freed: state.recordCall() });
      },
      heapCleared: () => entries.clear(),
      taskCreated: ({ task, address, stack }) => taskBytes.set(task, sizeAt(address) + sizeAt(stack.address)),
      taskDeleted: ({ task, deferred, at }) => {
        const bytes = taskBytes.get(task) ?? 0;
        if (deferred) unfreed.set(task, { deleted: new CallRecord(state.task(task), at), bytes });
      },
      taskRemoved: ({ task }) => {
        unfreed.delete(task);
        taskBytes.delete(task);
      },
    };
  }
}
