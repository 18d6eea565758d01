import { type Cycles, type Id, type Mask, NO_ID } from '@rtos/core';
import { ACTIVITIES, type Timeline } from './model';
import { type Moment, SpanTable } from './span-table';

type Activity = (typeof ACTIVITIES)[number];

/** Who has the processor, and what is held off. A stretch that is broken for no time stays one span. */
export class ProcessorBuilder {
  private readonly cpu = new SpanTable({
    actor: Uint32Array,
    busyBefore: Float64Array,
    busy: Uint8Array,
    activity: Uint8Array,
  });
  private readonly masked = new SpanTable({ level: Uint16Array, global: Uint8Array });
  private readonly suspended = new SpanTable({});
  /** Who is not working. A handler that breaks in is. */
  private resting: Id = NO_ID;
  private rest: Activity = 'working';

  setActivity(actor: Id, activity: Activity): void {
    this.resting = actor;
    this.rest = activity;
  }

  run(moment: Moment, actor: Id, isIdle: boolean): void {
    const activity = actor === this.resting ? ACTIVITIES.indexOf(this.rest) : 0;
    const { cpu } = this;
    const { columns } = cpu;
    cpu.close(moment.at);
    const { last } = cpu;
    if (last >= 0 && columns.actor[last] === actor && columns.activity[last] === activity)
      return cpu.reopen();
    const lastLength = moment.at - (columns.start[last] ?? 0);
    const busyBefore =
      last < 0 ? 0 : (columns.busyBefore[last] as number) + (columns.busy[last] ? lastLength : 0);
    const row = cpu.open(moment);
    columns.actor[row] = actor;
    columns.busyBefore[row] = busyBefore;
    columns.busy[row] = isIdle || ACTIVITIES[activity] === 'asleep' ? 0 : 1;
    columns.activity[row] = activity;
  }

  mask(moment: Moment, mask: Mask): void {
    const { masked } = this;
    const { columns } = masked;
    const global = mask.global ? 1 : 0;
    masked.close(moment.at);
    if (mask.level === 0 && global === 0) return;
    const { last } = masked;
    if (masked.endsAt(moment.at) && columns.level[last] === mask.level && columns.global[last] === global) {
      return masked.reopen();
    }
    const row = masked.open(moment);
    columns.level[row] = mask.level;
    columns.global[row] = global;
  }

  suspend(moment: Moment, depth: number): void {
    const { suspended } = this;
    if (depth === 0) suspended.close(moment.at);
    else if (suspended.endsAt(moment.at)) suspended.reopen();
    else if (!suspended.isOpen) suspended.open(moment);
  }

  finish(end: Cycles): Pick<Timeline, 'cpu' | 'masked' | 'schedulerSuspended'> {
    for (const spans of [this.cpu, this.masked, this.suspended]) spans.close(end);
    return {
      cpu: this.cpu.finish(),
      masked: this.masked.finish(),
      schedulerSuspended: this.suspended.finish(),
    };
  }
}
