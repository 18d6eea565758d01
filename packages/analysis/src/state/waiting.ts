// Tasks wait for objects, and objects are held by tasks.
import type {
  Cycles,
  Id,
  ObjectKind,
  Region,
  RtosEvent,
  SourceLocation,
  Ticks,
  WaitReason,
} from '@rtos/core';
import type { Job } from './job';
import type { Trigger } from './trigger';
import { type CallRecord, ActorState } from './actors';

/** A priority that was never announced is `NaN`, so that nothing is concluded from it. */
export class Task extends ActorState {
  role: RtosEvent<'taskCreated'>['role'] = 'application';
  priority: number = NaN;
  basePriority: number = NaN;
  deadline: Cycles | undefined = undefined;
  stack: Region | undefined = undefined;
  /** The list that it is on. A task that has blocked goes on running until it is switched out. */
  status: 'ready' | 'blocked' | 'suspended' | 'deleted' | 'unknown' = 'unknown';
  /** When it last became ready or was switched in. */
  offeredAt: Cycles = 0;
  /** These describe its last wait. */
  waitingSince: Cycles = 0;
  wakeTick: Ticks | undefined = undefined;
  waitReason: WaitReason = 'delay';
  waitObject: KernelObject | undefined = undefined;
  waitsForEver: boolean = false;
  job: Job | undefined = undefined;
  /** What it is dealing with, if that goes back to an interrupt or a timer. */
  trigger: Trigger | undefined = undefined;
  /** The last `vTaskPrioritySet` on it. */
  prioritySet: { readonly record: CallRecord; readonly from: number } | undefined = undefined;

  constructor(id: Id, name: string) {
    super(id, 'task', name);
  }

  /** The lock that it waits for now, if any. */
  get awaitedLock(): KernelObject | undefined {
    const waits = this.status === 'blocked' && this.waitReason === 'receive';
    return waits && this.waitObject?.mayBeLock ? this.waitObject : undefined;
  }
}

/**
 * A queue, a semaphore or any other object that is not a task.
 *
 * A semaphore of one has no holder in the kernel's eyes, and may be a lock or a signal. Its last give tells which:
 * a lock is given by the task that took it, and a signal by anyone else.
 */
export class KernelObject {
  readonly isMutex: boolean;
  readonly isBuffer: boolean;
  isTimerQueue: boolean = false;
  bufferedBytes: number = 0;
  /** Where it was created. */
  source: SourceLocation | undefined = undefined;
  /** The task that took it last, until it is given. */
  holder: Task | undefined = undefined;
  taken: CallRecord | undefined = undefined;
  /** The same, and still there after the give. */
  lastTaken: CallRecord | undefined = undefined;
  takes: number = 0;
  lastReceipt: CallRecord | undefined = undefined;
  /** Who last gave it, sent to it or set its bits. */
  lastGiver: ActorState | undefined = undefined;
  /** Who has been seen to take from it. */
  reader: ActorState | 'several' | undefined = undefined;
  /** `primed` is a semaphore that was made available by `main`, its creator or its first taker, and not given since. */
  private use: 'unknown' | 'primed' | 'lock' | 'signal';

  constructor(
    readonly id: Id,
    readonly kind: ObjectKind,
    readonly name: string,
    readonly capacity: number,
    level: number,
    /** Its creator, and then whoever gave it first. */
    private firstGiver?: ActorState,
  ) {
    this.isMutex = kind === 'mutex' || kind === 'recursive-mutex';
    this.isBuffer = kind.endsWith('buffer');
    this.use = this.isMutex ? 'lock' : !this.isSemaphoreOfOne ? 'signal' : level > 0 ? 'primed' : 'unknown';
  }

  /** Such as `queue "bytes"`. */
  get label(): string {
    return `${this.kind.replace('-', ' ')} "${this.name}"`;
  }

  get isSemaphoreOfOne(): boolean {
    return this.capacity === 1 && (this.kind === 'binary-semaphore' || this.kind === 'counting-semaphore');
  }

  /** Nothing so far says that it is not a lock. */
  get mayBeLock(): boolean {
    return this.use !== 'signal';
  }

  /** All that has been seen says that it is a lock to `task`. One that waits for what it took itself expects a signal. */
  isLockTo(task: Task): boolean {
    return this.use === 'lock' || (this.use === 'primed' && this.holder !== task);
  }

  hold(holder: Task | undefined, taken: CallRecord | undefined): void {
    this.holder = holder;
    this.taken = taken;
    if (taken !== undefined) {
      this.lastTaken = taken;
      this.takes++;
    }
    if (this.use === 'unknown' && holder !== undefined && holder === this.firstGiver) this.use = 'primed';
  }

  noteReader(reader: ActorState): void {
    if (this.reader !== reader) this.reader = this.reader === undefined ? reader : 'several';
  }

  noteGive(giver: ActorState): void {
    if (giver === this.holder) this.use = 'lock';
    else if (this.holder !== undefined || giver.kind === 'interrupt') this.use = 'signal';
    else if (this.use === 'unknown' && (giver === this.firstGiver || giver.kind === 'main'))
      this.use = 'primed';
    else this.firstGiver = giver;
    this.hold(undefined, undefined);
  }
}
