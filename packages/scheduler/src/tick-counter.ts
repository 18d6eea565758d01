import type { Settings, Ticks } from '@rtos/core';

/** The kernel's idea of time, which wraps. */
export class TickCounter {
  count: Ticks;
  /** Ticks that came while the scheduler was suspended. */
  pended: Ticks = 0;
  wraps: number = 0;
  /** The last count before it wraps, which is also `portMAX_DELAY`. */
  readonly max: Ticks;
  private readonly mask: number;

  constructor({ use16BitTicks, initialTickCount }: Settings) {
    this.mask = use16BitTicks ? 0xffff : ~0;
    this.max = this.mask >>> 0;
    this.count = this.wrap(initialTickCount);
  }

  /** A number as a `TickType_t`. */
  wrap(value: number): Ticks {
    return (value & this.mask) >>> 0;
  }
}
