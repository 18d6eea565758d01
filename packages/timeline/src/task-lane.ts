import { type Cycles, NO_ID } from '@rtos/core';
import type { TaskStatus } from '@rtos/replay';
import { TASK_STATES, type TaskLane, WAIT_REASONS } from './model';
import { type Moment, SpanTable } from './span-table';

const RUNNING = TASK_STATES.indexOf('running');

export class TaskLaneBuilder {
  private readonly spans = new SpanTable({
    state: Uint8Array,
    reason: Uint8Array,
    object: Uint32Array,
    priority: Uint16Array,
    basePriority: Uint16Array,
  });

  constructor(readonly lane: Omit<TaskLane, 'spans'>) {}

  /** Begins a span, unless the status shows the same as before. No status ends the lane for now. */
  update(moment: Moment, status: TaskStatus | undefined): void {
    if (status === undefined) return this.close(moment.at);
    const { spans } = this;
    if (spans.isOpen && this.lastShows(status)) return;
    this.close(moment.at);
    // Two runs in a row stay apart, because the task was switched out between them.
    if (status.state !== 'running' && spans.endsAt(moment.at) && this.lastShows(status))
      return spans.reopen();
    const row = spans.open(moment);
    const { columns } = spans;
    const blocked = status.state === 'blocked';
    columns.state[row] = TASK_STATES.indexOf(status.state);
    columns.reason[row] = blocked ? WAIT_REASONS.indexOf(status.reason) : 0;
    columns.object[row] = blocked ? status.object : NO_ID;
    columns.priority[row] = status.priority;
    columns.basePriority[row] = status.basePriority;
  }

  finish(end: Cycles): TaskLane {
    this.close(end);
    return { ...this.lane, spans: this.spans.finish() };
  }

  private close(at: Cycles): void {
    const { spans } = this;
    spans.close(at, spans.columns.state[spans.last] === RUNNING);
  }

  private lastShows({ state, reason, object, priority, basePriority }: TaskStatus): boolean {
    const { columns, last } = this.spans;
    return (
      TASK_STATES[columns.state[last] as number] === state &&
      columns.priority[last] === priority &&
      columns.basePriority[last] === basePriority &&
      (state !== 'blocked' ||
        (WAIT_REASONS[columns.reason[last] as number] === reason && columns.object[last] === object))
    );
  }
}
