import type { Address } from '@rtos/core';
import type { AccessListener, Watch } from '@rtos/thumb';
import { endOf } from '../image/memory-map';
import type { Machine } from '../machine/machine';

const GRANULE_BYTES = 16;
const MOST_WATCHED_BYTES = 1 << 19;
/** A hit costs as much as a hundred instructions. Exploring can afford more of them than a plain run. */
const LIMITS = { plain: { each: 64, all: 20_000 }, exploring: { each: 4096, all: 200_000 } };

/** Hears the first accesses to each piece of the firmware's variables and heap, and then leaves it to run at full speed. */
export class FirstUses {
  private readonly hits = new Map<number, number>();
  private readonly limits: { each: number; all: number };
  private watch: Watch | undefined = undefined;
  private hitsLeft: number;

  constructor(
    private readonly machine: Machine,
    isExploring: boolean,
    private readonly listener: AccessListener,
  ) {
    this.limits = isExploring ? LIMITS.exploring : LIMITS.plain;
    this.hitsLeft = this.limits.all;
  }

  /** Once start-up has cleared the variables. */
  start(): void {
    if (this.watch !== undefined) return;
    const { core, elf, memory } = this.machine;
    this.watch = core.watch((...access) => this.hear(...access));
    for (const { address, sizeBytes, allocated } of elf.sections)
      if (allocated && memory.kindAt(address) === 'ram')
        this.watch.add(address, Math.min(sizeBytes, MOST_WATCHED_BYTES), 'access');
  }

  hear(address: Address, size: number, isWrite: boolean, value: number): void {
    if (this.watch === undefined || this.hitsLeft === 0) return;
    const granule = Math.floor(address / GRANULE_BYTES);
    const hits = (this.hits.get(granule) ?? 0) + 1;
    if (hits > this.limits.each) return;
    this.hits.set(granule, hits);
    this.listener(address, size, isWrite, value);
    if (--this.hitsLeft === 0) this.watch.close();
    else if (hits === this.limits.each || this.isOnStack(address))
      this.watch.remove(granule * GRANULE_BYTES, GRANULE_BYTES);
  }

  private isOnStack(address: Address): boolean {
    const { core, stacks } = this.machine;
    const stack = stacks.running?.stack;
    return (
      stack !== undefined &&
      core.ipsr === 0 &&
      address >= stack.address + GRANULE_BYTES &&
      address < endOf(stack) - GRANULE_BYTES
    );
  }
}
