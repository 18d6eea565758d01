import type { Cycles, RtosEvent } from '@rtos/core';
import { InstantTable } from './instant-table';
import type { InterruptLane } from './model';
import { type Moment, SpanTable } from './span-table';

export class InterruptLaneBuilder {
  private priority: number;
  private readonly spans = new SpanTable({ depth: Uint16Array, pendedAt: Float64Array, count: Float64Array });
  private readonly lost = new InstantTable();
  private pendedAt: Cycles | undefined = undefined;

  constructor(private readonly connection: RtosEvent<'interruptConnected'>) {
    this.priority = connection.priority;
  }

  setPriority(priority: number): void {
    this.priority = priority;
  }

  pend(at: Cycles): void {
    this.pendedAt ??= at;
  }

  clear(): void {
    this.pendedAt = undefined;
  }

  lose(moment: Moment): void {
    this.lost.add(moment);
  }

  enter(moment: Moment, depth: number, count: number = 1): void {
    const { spans } = this;
    if (spans.isOpen) return;
    const row = spans.open(moment);
    spans.columns.depth[row] = depth;
    spans.columns.pendedAt[row] = this.pendedAt ?? moment.at;
    spans.columns.count[row] = count;
    this.clear();
  }

  exit(at: Cycles): void {
    this.spans.close(at, true);
  }

  /** Ticks that were jumped over. None of them lies before `earliest`, whatever a damaged trace says. */
  skip({ at, count, period }: RtosEvent<'ticksSkipped'>, index: number, earliest: Cycles): void {
    const possible = Math.min(count, Math.floor((at - earliest) / Math.max(period, 1)) + 1);
    if (possible === 0) return;
    this.enter({ at: at - (possible - 1) * Math.max(period, 1), index }, 0, possible);
    this.exit(at);
  }

  finish(end: Cycles): InterruptLane {
    this.exit(end);
    const { interrupt: id, name, role, irq } = this.connection;
    const { priority } = this;
    return { id, name, role, irq, priority, spans: this.spans.finish(), lost: this.lost.finish() };
  }
}
