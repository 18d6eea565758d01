import type { Bus } from '@rtos/bus';
import type { Address } from '@rtos/core';
import type { Machine } from '../machine/machine';
import type { CallTracker } from './call-tracker';
import { keyOf } from './places';
import type { HeapSite } from './profile';

type SiteTally = { -readonly [Key in keyof HeapSite]: HeapSite[Key] };
type Heap = HeapSite['heap'];

/** newlib's `malloc`, `calloc`, `realloc` and `new` all end in its first pair, which takes the reentrancy state first. */
const LIBRARY_FUNCTIONS = [
  { allocate: '_malloc_r', free: '_free_r', argument: 1 },
  { allocate: 'malloc', free: 'free', argument: 0 },
];

/** Counts each block of a heap against the line that asked for it. */
export class HeapSites {
  peakBytes: number = 0;
  private liveBytes: number = 0;
  private readonly sites = new Map<string, SiteTally>();
  private readonly blocks = { FreeRTOS: new Map<Address, Block>(), 'C library': new Map<Address, Block>() };

  constructor(
    machine: Machine,
    private readonly tracker: CallTracker,
    bus: Bus,
  ) {
    bus.handle({
      allocated: ({ allocation: { pointer, size } }) => {
        this.allocate(this.siteHere('FreeRTOS'), pointer, size);
        this.peakBytes = Math.max(this.peakBytes, (this.liveBytes += size));
      },
      allocationFailed: () => this.allocate(this.siteHere('FreeRTOS'), 0, 0),
      freed: ({ pointer }) => void (this.liveBytes -= this.free('FreeRTOS', pointer)),
      heapCleared: () => {
        for (const pointer of this.blocks.FreeRTOS.keys()) this.liveBytes -= this.free('FreeRTOS', pointer);
      },
    });
    this.watchLibrary(machine);
  }

  read(): HeapSite[] {
    return [...this.sites.values()].map((site) => ({ ...site })).sort((a, b) => b.peakBytes - a.peakBytes);
  }

  private watchLibrary(machine: Machine): void {
    const { image, traps, core } = machine;
    const names = LIBRARY_FUNCTIONS.find(({ allocate }) => image.addressOf(allocate) !== undefined);
    if (!names) return;
    const [allocate, free] = [image.addressOf(names.allocate), image.addressOf(names.free)];
    traps.watch(allocate as Address, () => {
      const [site, sizeBytes] = [this.siteHere('C library'), machine.argument(names.argument)];
      traps.afterReturn(() => this.allocate(site, core.r[0] as Address, sizeBytes));
    });
    if (free !== undefined) traps.watch(free, () => this.free('C library', machine.argument(names.argument)));
  }

  private siteHere(heap: Heap): SiteTally {
    const place = this.tracker.here();
    const key = `${heap} ${keyOf(place)}`;
    const site = this.sites.get(key) ?? {
      ...place,
      heap,
      allocations: 0,
      failures: 0,
      peakBytes: 0,
      liveBytes: 0,
    };
    this.sites.set(key, site);
    return site;
  }

  private allocate(site: SiteTally, pointer: Address, sizeBytes: number): void {
    if (pointer === 0) return void site.failures++;
    site.allocations++;
    site.peakBytes = Math.max(site.peakBytes, (site.liveBytes += sizeBytes));
    this.blocks[site.heap].set(pointer, { site, sizeBytes });
  }

  /** Gives the block's size. */
  private free(heap: Heap, pointer: Address): number {
    const block = this.blocks[heap].get(pointer);
    if (!block) return 0;
    this.blocks[heap].delete(pointer);
    block.site.liveBytes -= block.sizeBytes;
    return block.sizeBytes;
  }
}

interface Block {
  readonly site: SiteTally;
  readonly sizeBytes: number;
}
