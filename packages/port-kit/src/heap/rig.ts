import type { Address, Heap, HeapEnvironment, HeapScheme, Layout, Region } from '@rtos/core';
import { formatAddress, Memory } from '@rtos/memory';
import { ensure } from '../guarantee';

/** What a scheme may do without. */
export type HeapAbility = 'free' | 'clearOnFree' | 'totalSize';

export interface HeapSetting {
  readonly layout: Layout;
  readonly totalSize: number;
  readonly lacks: readonly HeapAbility[];
}

export const endOf = ({ address, size }: Region): Address => address + size;

export const holds = (outer: Region, inner: Region): boolean =>
  inner.address >= outer.address && endOf(inner) <= endOf(outer);

export const overlap = (a: Region, b: Region): boolean => a.address < endOf(b) && b.address < endOf(a);

export const shown = ({ address, size }: Region): string => `the ${size} bytes at ${formatAddress(address)}`;

const SMALL_REQUEST = 12;
const WORKOUT_STEPS = 400;

/** A fresh heap, with a record of what has been done to it. */
export class HeapRig {
  readonly memory: Memory = new Memory();
  readonly heap: Heap;
  /** Each allocation as it was asked for. */
  readonly live: Region[] = [];
  /** What `allocate` has given, failures included. */
  readonly results: Address[] = [];
  freeCount: number = 0;
  private seed: number = 2_463_534_242;

  constructor(
    readonly scheme: HeapScheme,
    readonly setting: HeapSetting,
    changes: Partial<HeapEnvironment> = {},
  ) {
    const { layout, totalSize } = setting;
    this.heap = scheme.create({ memory: this.memory, layout, totalSize, clearOnFree: false, ...changes });
  }

  get regionBytes(): number {
    return this.heap.regions.reduce((bytes, { size }) => bytes + size, 0);
  }

  fresh(changes?: Partial<HeapEnvironment>): HeapRig {
    return new HeapRig(this.scheme, this.setting, changes);
  }

  has(ability: HeapAbility): boolean {
    return !this.setting.lacks.includes(ability);
  }

  allocate(size: number): Region | undefined {
    const address = this.heap.allocate(size);
    this.results.push(address);
    if (address === 0) return undefined;
    this.live.push({ address, size });
    return this.live.at(-1);
  }

  /** An allocation that must succeed. */
  allocateSmall(): Region {
    const allocation = this.allocate(SMALL_REQUEST);
    ensure(
      allocation,
      `It has no room for ${SMALL_REQUEST} bytes, with ${this.live.length} allocations live.`,
    );
    return allocation;
  }

  free(allocation: Region): void {
    this.heap.free(allocation.address);
    this.live.splice(this.live.indexOf(allocation), 1);
    this.freeCount++;
  }

  /** Allocates until it is refused, and gives how often it was not. */
  fill(size: number): number {
    let count = 0;
    while (this.allocate(size))
      ensure(
        ++count * size <= this.regionBytes,
        `It gave ${count} times ${size} bytes, which is more than it has.`,
      );
    return count;
  }

  /** Fills, churns and drains the heap, the same way each time. `look` is given each new allocation. */
  workOut(look: (allocation: Region | undefined) => void): void {
    look(this.allocateSmall());
    for (let step = 0; step < WORKOUT_STEPS; step++) {
      const victim = this.live[this.random(this.live.length)];
      const frees = this.has('free') && this.random(WORKOUT_STEPS) < step;
      if (frees && victim) this.free(victim);
      const largest = this.random(4) === 0 ? Math.ceil(this.regionBytes / 16) : 100;
      look(frees ? undefined : this.allocate(1 + this.random(largest)));
    }
  }

  private random(count: number): number {
    this.seed ^= this.seed << 13;
    this.seed ^= this.seed >>> 17;
    this.seed ^= this.seed << 5;
    return (this.seed >>> 0) % count;
  }
}
