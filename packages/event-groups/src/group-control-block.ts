import type { ObjectSnapshot, Steps, Ticks } from '@rtos/core';
import { List } from '@rtos/list';
import {
  awaitWake,
  beginWait,
  idsIn,
  invalidArgument,
  ControlBlock,
  setYieldPendingFor,
  resumeScheduler,
  setEventItemValue,
  type Tcb,
  type TaskList,
  type WaitPoint,
} from '@rtos/scheduler';

/** What a task waits for. */
export interface Condition {
  readonly bits: number;
  readonly all: boolean;
  readonly clear: boolean;
}

interface Waiter extends Condition {
  /** The group's bits at the moment that released it. */
  releasedBy?: number;
}

const holds = ({ bits, all }: Condition, present: number): boolean =>
  all ? (present & bits) === bits : (present & bits) !== 0;

/** An event group's control block (`EventGroup_t`). Interrupts never touch it, so suspending the scheduler guards it. */
export class GroupControlBlock extends ControlBlock {
  readonly capacity: number = 0;
  bits: number = 0;

  private readonly waitList: TaskList = new List();
  private readonly waiters = new WeakMap<Tcb, Waiter>();
  private readonly bitsWait: WaitPoint = {
    reason: 'bits',
    object: this.id,
    list: this.waitList,
    byPriority: false,
  };

  get level(): number {
    return this.bits;
  }

  /** Bits are cut to the width of a tick count, and the top byte of that is the kernel's own. */
  checked(given: number, least: number = 0): number {
    const { ticks } = this.kernel;
    const bits = given === given >>> 0 ? ticks.wrap(given) : given;
    const usable = ticks.max >>> 8;
    if (Number.isInteger(bits) && bits >= least && bits <= usable) return bits;
    const { callName } = this.kernel.cpu;
    const hex = `0x${usable.toString(16).toUpperCase()}`;
    throw bits === 0
      ? invalidArgument(`${callName} was given no bits to wait for.`, 'Give at least one bit.', { bits })
      : invalidArgument(
          `${callName} was given bits outside ${hex}. The kernel keeps the top byte for itself.`,
          `Use only the bits in ${hex}.`,
          { bits },
        );
  }

  /** Wakes every task whose condition now holds. Their bits are cleared after all have been looked at. */
  *set(bits: number): Steps<number> {
    const { kernel } = this;
    kernel.suspendAll();
    kernel.charge(kernel.cost.setBits);
    kernel.charge(kernel.cost.groupWaiter, this.waitList.length);
    kernel.emit.bitsSet?.({ type: 'bitsSet', at: kernel.now, object: this.id, bits });
    this.change(this.bits | bits);
    let consumed = 0;
    for (const task of this.waitList) {
      const waiter = this.waiters.get(task);
      if (!waiter || !holds(waiter, this.bits)) continue;
      if (waiter.clear) consumed |= waiter.bits;
      this.releaseWaiter(task, this.bits);
    }
    this.change(this.bits & ~consumed);
    const left = this.bits;
    yield* resumeScheduler(kernel);
    return left;
  }

  /** Gives the bits as they were. */
  clear(bits: number): number {
    const { kernel, bits: before } = this;
    kernel.critical(() => this.change(before & ~bits), kernel.cost.clearBits);
    return before;
  }

  /** Sets `bitsToSet` and waits for the condition in one step. Gives the bits as they were when the wait ended. */
  *wait(condition: Condition, ticks: Ticks, bitsToSet?: number): Steps<number> {
    const { kernel } = this;
    kernel.suspendAll();
    const seen = this.bits | (bitsToSet ?? 0);
    kernel.charge(bitsToSet === undefined ? kernel.cost.waitBits : kernel.cost.syncBits);
    if (bitsToSet !== undefined) yield* this.set(bitsToSet);
    if (holds(condition, seen) || ticks === 0) {
      const result = this.consume(condition, seen) ? seen : this.bits;
      yield* resumeScheduler(kernel);
      return result;
    }
    const waiter: Waiter = { ...condition };
    beginWait(kernel, this.bitsWait, ticks, true);
    kernel.charge(kernel.cost.groupBlocks);
    const task = kernel.running;
    this.waiters.set(task, waiter);
    yield* awaitWake(kernel);
    setEventItemValue(kernel, task, task.priority);
    if (waiter.releasedBy !== undefined) return waiter.releasedBy;
    // Under a mask the task is still on the list, where the kernel now takes its rank for the bits that it wants.
    this.waiters.set(task, { bits: task.waitItem.value, all: false, clear: false });

    // The time ran out, but the bits may have come between then and now.
    this.assertExists(kernel.cpu.callName);
    const { bits } = this;
    kernel.critical(() => this.consume(condition, bits), kernel.cost.groupLastLook);
    return bits;
  }

  /** Unlike a queue, a group wakes its waiters as it goes. They see no bits. */
  override *destroy(): Steps {
    this.kernel.suspendAll();
    for (const task of this.waitList) this.releaseWaiter(task, 0);
    this.kernel.charge(this.kernel.cost.deleteGroup);
    yield* resumeScheduler(this.kernel);
    yield* super.destroy();
  }

  override snapshot(): ObjectSnapshot {
    return { ...super.snapshot(), receivers: idsIn(this.waitList) };
  }

  private consume(condition: Condition, seen: number): boolean {
    if (!holds(condition, seen)) return false;
    if (condition.clear) this.change(this.bits & ~condition.bits);
    return true;
  }

  private releaseWaiter(task: Tcb, bits: number): void {
    const waiter = this.waiters.get(task);
    if (waiter) waiter.releasedBy = bits;
    this.kernel.charge(this.kernel.cost.groupRelease);
    this.kernel.makeReady(task, 'signalled');
    setYieldPendingFor(this.kernel, task);
  }

  private change(bits: number): void {
    if (bits === this.bits) return;
    this.bits = bits;
    this.announceLevel();
  }
}
