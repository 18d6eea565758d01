import type { Cycles, RtosEvent, Ticks } from '@rtos/core';

/** Relates ticks to cycles. A tick belongs to the moment that it came due, however late the kernel counted it. */
export class TickClock {
  /** `NaN` if the start of the run was not seen, and so is then every answer. */
  period: Cycles = NaN;
  range: number = 2 ** 32;
  count: Ticks = 0;
  pended: Ticks = 0;
  /** When the last tick that was taken came due. */
  dueAt: Cycles = NaN;

  reset({ tickPeriod, settings }: RtosEvent<'reset'>): void {
    this.period = tickPeriod;
    this.range = 2 ** (settings.use16BitTicks ? 16 : 32);
    this.count = settings.initialTickCount % this.range;
  }

  /** How many ticks lie between two counts, which may have wrapped. */
  between(earlier: Ticks, later: Ticks): Ticks {
    return later >= earlier ? later - earlier : later - earlier + this.range;
  }

  cyclesIn(ticks: Ticks): Cycles {
    return ticks * this.period;
  }

  /** When a tick that has been counted came due. */
  timeOf(tick: Ticks): Cycles {
    return this.dueAt - this.cyclesIn(this.between(tick, this.count) + this.pended);
  }
}
