import { Fault, type Steps, type Ticks } from '@rtos/core';
import { List, ListItem } from '@rtos/list';
import type { QueueControlBlock } from '@rtos/queue';
import { invalidArgument, type Kernel, readTickCount, ControlBlock, type Placement } from '@rtos/scheduler';

/** A co-routine's control block (`CRCB_t`). It has no stack: it borrows that of the task that schedules it. */
export class CoRoutineControlBlock extends ControlBlock {
  readonly capacity: number = 0;
  readonly level: number = 0;
  readonly stateItem: ListItem<CoRoutineControlBlock> = new ListItem(this);
  readonly waitItem: ListItem<CoRoutineControlBlock> = new ListItem(this);
  code: Iterator<unknown> | undefined = undefined;

  constructor(
    kernel: Kernel,
    placement: Placement,
    readonly priority: number,
  ) {
    super(kernel, placement);
    this.waitItem.value = kernel.settings.maxCoRoutinePriorities - priority;
  }
}

export type CoList = List<CoRoutineControlBlock>;

/** Runs co-routines in turn, each until it hands control back. It keeps its own tick count, which trails the kernel's. */
export class CoScheduler {
  /** The co-routine that is running, or ran last. */
  private current: CoRoutineControlBlock | undefined = undefined;
  private inTurn: boolean = false;
  private handedBack: boolean = false;
  private tick: Ticks = 0;
  private readonly ready: CoList[];
  private delayed: CoList = new List();
  private overflow: CoList = new List();
  /** Interrupts may not touch the ready lists, so all wake-ups come through here. */
  private readonly pendingReady: CoList = new List();
  private readonly waitLists = new WeakMap<QueueControlBlock, { senders: CoList; receivers: CoList }>();

  constructor(private readonly kernel: Kernel) {
    this.ready = Array.from({ length: kernel.settings.maxCoRoutinePriorities }, () => new List());
  }

  add(routine: CoRoutineControlBlock): void {
    this.current ??= routine;
    this.makeReady(routine);
  }

  /** Gives one turn to the most urgent co-routine that is ready. */
  *schedule(): Steps {
    if (this.inTurn)
      throw invalidArgument(
        'vCoRoutineSchedule was called during a turn of a co-routine.',
        'Schedule co-routines from one place.',
      );
    if (this.current === undefined) return;
    for (let woken; (woken = this.pendingReady.first);) yield* this.wake(woken);
    yield* this.catchUp();
    const routine = this.ready.findLast((list) => list.length > 0)?.rotate();
    if (routine === undefined) return;
    this.current = routine;
    this.inTurn = this.kernel.idleIsBusy = true;
    this.handedBack = false;
    for (;;) {
      if (routine.code?.next().done) throw returned(routine);
      if (this.handedBack) break;
      yield;
    }
    this.inTurn = false;
  }

  /** Ends the running co-routine's turn. */
  *handBack(): Steps {
    this.handedBack = true;
    yield;
  }

  assertTurnOf(routine: CoRoutineControlBlock): void {
    if (this.inTurn && this.current === routine && this.kernel.cpu.context.kind !== 'interrupt') return;
    throw invalidArgument(
      `${this.kernel.cpu.callName} was called for ${routine.label} outside its own code.`,
      'Make the call in the co-routine itself. From an interrupt, use the FROM_ISR forms.',
    );
  }

  beginWait(routine: CoRoutineControlBlock, ticks: Ticks, waitList?: CoList): void {
    const wakeTick = this.kernel.ticks.wrap(this.tick + ticks);
    routine.stateItem.remove();
    (wakeTick < this.tick ? this.overflow : this.delayed).insert(routine.stateItem, wakeTick);
    waitList?.insert(routine.waitItem);
  }

  /** Wakes the first waiter, if any. True if it is at least as urgent as the current co-routine. */
  wakeFirst({ first }: CoList): boolean {
    if (first === undefined) return false;
    first.waitItem.remove();
    this.pendingReady.insertEnd(first.waitItem);
    return first.priority >= (this.current?.priority ?? 0);
  }

  waitersOf(queue: QueueControlBlock): { senders: CoList; receivers: CoList } {
    const lists = this.waitLists.get(queue) ?? { senders: new List(), receivers: new List() };
    this.waitLists.set(queue, lists);
    return lists;
  }

  private makeReady(routine: CoRoutineControlBlock): void {
    routine.waitItem.remove();
    routine.stateItem.remove();
    this.ready[routine.priority]?.insertEnd(routine.stateItem);
  }

  /** Co-routines mask without nesting, so this lifts whatever mask the task that schedules them had. */
  private *wake(routine: CoRoutineControlBlock): Steps {
    this.kernel.processor.setKernelMask(true);
    this.makeReady(routine);
    if (unmask(this.kernel)) yield;
  }

  private *catchUp(): Steps {
    const now = yield* readTickCount(this.kernel);
    if (now < this.tick) {
      yield* this.wakeUpTo(this.kernel.ticks.max);
      [this.delayed, this.overflow] = [this.overflow, this.delayed];
    }
    yield* this.wakeUpTo((this.tick = now));
  }

  private *wakeUpTo(tick: Ticks): Steps {
    for (let due; (due = this.delayed.first) && due.stateItem.value <= tick;) yield* this.wake(due);
  }
}

/** `portENABLE_INTERRUPTS`, which pays no heed to open critical sections. True if the caller must `yield`. */
export function unmask(kernel: Kernel): boolean {
  kernel.processor.setKernelMask(false);
  return kernel.spend(kernel.cost.inlineMask);
}

function returned({ label, name }: CoRoutineControlBlock): Fault {
  return new Fault('task-returned', {
    message: `The function of ${label} ended. A co-routine cannot be deleted, so it must never end.`,
    fix: 'Loop for ever between crSTART and crEND.',
    objects: [name],
  });
}
