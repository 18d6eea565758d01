import type { Body, Ticks } from '@rtos/core';
import { ListItem } from '@rtos/list';
import { invalidArgument, type Kernel, ControlBlock, type Placement } from '@rtos/scheduler';

/** A timer's control block (`Timer_t`). */
export class TimerControlBlock extends ControlBlock {
  readonly capacity: number = 0;
  /** On the timer task's lists while it runs, with the expiry tick as its value. */
  readonly item: ListItem<TimerControlBlock> = new ListItem(this);
  /** `pvTimerID` */
  tag: unknown = undefined;
  private isActive: boolean = false;

  constructor(
    kernel: Kernel,
    placement: Placement,
    public period: Ticks,
    public autoReload: boolean,
    readonly callback: Body,
  ) {
    super(kernel, placement);
  }

  get level(): number {
    return this.isActive ? 1 : 0;
  }

  setActive(active: boolean): void {
    if (active === this.isActive) return;
    this.isActive = active;
    this.announceLevel();
  }
}

export function checkPeriod(name: string, period: Ticks): Ticks {
  if (period > 0) return period;
  throw invalidArgument(
    `Timer "${name}" was given a period of 0 ticks. pdMS_TO_TICKS rounds down, so a short time can come to that.`,
    'Give a period of at least one tick, or raise configTICK_RATE_HZ.',
    { period },
  );
}
