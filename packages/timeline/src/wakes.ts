import type { Cycles, Id, RtosEvent, WakeCause } from '@rtos/core';
import type { TaskStatus } from '@rtos/replay';
import { WAKE_CAUSES, type Wakes } from './model';
import type { Moment } from './span-table';
import { Table } from './table';

interface Origin {
  readonly from: Id;
  readonly at: Cycles;
}

/** The wake-ups that handlers owe because a queue was locked, in order, and how many have been paid. */
interface Debts {
  readonly origins: Origin[];
  paid: number;
}

/** Joins each wake-up to whoever caused it, and to the moment when the task ran. */
export class WakeBuilder {
  private readonly table = new Table({
    at: Float64Array,
    event: Uint32Array,
    from: Uint32Array,
    to: Uint32Array,
    object: Uint32Array,
    cause: Uint8Array,
    sentAt: Float64Array,
    ranAt: Float64Array,
  });
  private readonly locks = new Map<Id, { readonly sends: Debts; readonly receives: Debts }>();
  /** By task, the wake-up after which it has yet to run, or -1. */
  private readonly unanswered = new Map<Id, number>();

  noteLock({ object, locked, sends, receives, at }: RtosEvent<'lockChanged'>, from: Id): void {
    if (!locked) return void this.locks.delete(object);
    const lock = this.locks.get(object) ?? {
      sends: { origins: [], paid: 0 },
      receives: { origins: [], paid: 0 },
    };
    this.locks.set(object, lock);
    if (sends > lock.sends.origins.length) lock.sends.origins.push({ from, at });
    if (receives > lock.receives.origins.length) lock.receives.origins.push({ from, at });
  }

  /** `before` is the task's status just before the event. */
  wake({ at, index }: Moment, actor: Id, task: Id, cause: WakeCause, before: TaskStatus): void {
    const causeCode = (WAKE_CAUSES as readonly WakeCause[]).indexOf(cause);
    // A task that leaves the pending-ready list got its arrow when it joined it.
    if (causeCode < 0 || before.wakePending) return;
    const debts = this.locks.get(before.object)?.[before.reason === 'send' ? 'receives' : 'sends'];
    const origin = cause === 'signalled' ? debts?.origins[debts.paid++] : undefined;
    const row = this.table.addRow();
    const { columns } = this.table;
    columns.at[row] = at;
    columns.event[row] = index;
    columns.from[row] = origin?.from ?? actor;
    columns.to[row] = task;
    columns.object[row] = before.object;
    columns.cause[row] = causeCode;
    columns.sentAt[row] = origin?.at ?? at;
    columns.ranAt[row] = before.state === 'running' ? at : NaN;
    this.unanswered.set(task, before.state === 'running' ? -1 : row);
  }

  noteRun(task: Id, at: Cycles): void {
    const row = this.unanswered.get(task) ?? -1;
    if (row < 0) return;
    this.table.columns.ranAt[row] = at;
    this.unanswered.set(task, -1);
  }

  finish(): Wakes {
    return this.table.finish();
  }
}
