import { NO_ID, type ObjectSnapshot, type RtosEvent } from '@rtos/core';
import { List } from '@rtos/list';
import {
  idsIn,
  type Kernel,
  ControlBlock,
  type Placement,
  releaseMutex,
  type Tcb,
  type TaskList,
  type WaitPoint,
  wakeFirst,
} from '@rtos/scheduler';
import { mutexNotHeld, setOverflow, tooManyWhileLocked } from './faults';
import { copyOf, textOf } from './items';

/** A lock count is a signed byte. */
const MOST_OWED = 127;

export type Position = RtosEvent<'sent'>['position'];

/** @internal Keeps a queue's items somewhere else than in an array, as compiled firmware does. */
export interface ItemStore<Item> {
  write(slot: number, item: Item): void;
  read(slot: number): Item;
  /** For observers. */
  text(slot: number): string;
  noteCount(count: number): void;
}

/**
 * The one control block behind queues, sets, semaphores and mutexes (`Queue_t`). A semaphore is a queue of items with
 * no size, and a mutex is a semaphore that knows its holder.
 */
export class QueueControlBlock<Item = unknown> extends ControlBlock {
  /** How many items it holds. Overwriting a semaphore can take it past `capacity`. */
  count: number = 0;
  readonly isMutex: boolean;
  holder: Tcb | undefined = undefined;
  recursion: number = 0;
  /** The set that it belongs to, and what stands for it there. */
  membership: { readonly set: QueueControlBlock; readonly token: unknown } | undefined = undefined;

  readonly senders: TaskList = new List();
  readonly receivers: TaskList = new List();
  readonly roomWait: WaitPoint;
  readonly itemWait: WaitPoint;

  /** @internal */
  store: ItemStore<Item> | undefined = undefined;
  /** A ring, which grows as it is first used. */
  private readonly slots: Item[] = [];
  private head: number = 0;
  /** A semaphore only counts. */
  private readonly holdsItems: boolean;

  // While a task prepares to wait, the queue is locked: interrupts may move items but not touch the wait lists,
  // so they count the wake-ups that they owe.
  private locked: boolean = false;
  private sendsWhileLocked: number = 0;
  private receivesWhileLocked: number = 0;

  constructor(
    kernel: Kernel,
    placement: Placement,
    readonly capacity: number,
    readonly itemSize: number,
  ) {
    super(kernel, placement);
    this.isMutex = this.kind === 'mutex' || this.kind === 'recursive-mutex';
    this.holdsItems = this.kind === 'queue' || this.kind === 'queue-set';
    this.roomWait = { reason: 'send', object: this.id, list: this.senders, byPriority: true };
    this.itemWait = { reason: 'receive', object: this.id, list: this.receivers, byPriority: true };
  }

  get level(): number {
    return this.count;
  }

  get hasRoom(): boolean {
    return this.count < this.capacity;
  }

  /** The item that would be received next. A semaphore's is 0, since undefined would mean that there is none. */
  get front(): Item {
    if (this.store !== undefined) return this.store.read(this.head);
    return (this.holdsItems ? this.slots[this.head] : 0) as Item;
  }

  get items(): Item[] {
    const count = this.holdsItems ? this.count : 0;
    return Array.from({ length: count }, (_, index) => this.slots[this.slotAt(index)] as Item);
  }

  /** Adds an item, and touches no task. Overwriting replaces only an item that has a size. */
  put(item: Item, position: Position): void {
    const { kernel, holdsItems, store } = this;
    const replaces = position === 'overwrite' && this.count > 0 && this.itemSize > 0;
    kernel.chargeCopy(this.itemSize);
    if (position !== 'back') kernel.charge(kernel.cost.queueSendToFront);
    if (position === 'front') this.head = this.slotAt(this.capacity - 1);
    const slot = position === 'back' ? this.slotAt(this.count) : this.head;
    if (store !== undefined) store.write(slot, item);
    else if (holdsItems) this.slots[slot] = item;
    if (!replaces) this.count++;
    store?.noteCount(this.count);
    kernel.emit.sent?.({
      type: 'sent',
      at: kernel.now,
      object: this.id,
      level: this.count,
      position,
      item: holdsItems ? this.textAt(slot) : undefined,
    });
  }

  /** @internal A copy of the first item, which stays. */
  peek(): Item {
    this.kernel.chargeCopy(this.itemSize);
    return copyOf(this.front);
  }

  /** Removes the first item, and touches no task. */
  pop(): Item {
    const { kernel, front } = this;
    kernel.chargeCopy(this.itemSize);
    if (this.holdsItems) this.head = this.slotAt(1);
    this.count--;
    this.store?.noteCount(this.count);
    kernel.emit.received?.({ type: 'received', at: kernel.now, object: this.id, level: this.count });
    return front;
  }

  /** A mutex keeps its holder and depth where a queue keeps its ring, so they go too. The holder is not told. */
  empty(): void {
    this.slots.length = this.head = this.count = this.recursion = 0;
    this.store?.noteCount(0);
    this.announceLevel();
    if (this.holder !== undefined) this.setHolder(undefined);
    this.sendsWhileLocked = this.receivesWhileLocked = 0;
    if (this.locked) this.unlock();
  }

  /** Adds an item and says so. True if a task that outranks the current one woke. */
  deliver(item: Item, position: Position): boolean {
    const { kernel } = this;
    const isNew = position !== 'overwrite' || this.count === 0;
    this.put(item, position);
    if (kernel.settings.useQueueSets) kernel.charge(kernel.cost.queueSetCheck);
    // A set has an entry for a replaced item already. A locked queue does not look that closely.
    return (isNew || this.locked || !this.membership) && this.signalItem();
  }

  /** Tells a receiver, or the set, of a new item. */
  private signalItem(): boolean {
    return this.membership && !this.locked ? this.postToSet(this.membership) : this.signalReceiver();
  }

  private signalReceiver(): boolean {
    if (!this.locked) return wakeFirst(this.kernel, this.receivers);
    this.sendsWhileLocked = this.oneMoreOwed(this.sendsWhileLocked);
    this.announceLock();
    return false;
  }

  /** Tells a sender of new room. True if a task that outranks the current one woke. */
  signalRoom(): boolean {
    if (!this.locked) return wakeFirst(this.kernel, this.senders);
    this.receivesWhileLocked = this.oneMoreOwed(this.receivesWhileLocked);
    this.announceLock();
    return false;
  }

  lock(): void {
    this.locked = true;
    this.announceLock();
  }

  /** Pays the wake-ups that interrupts owe. The scheduler is suspended, so any switch waits for its resumption. */
  unlock(): void {
    this.locked = false;
    for (; this.sendsWhileLocked > 0; this.sendsWhileLocked--) this.signalItem();
    for (; this.receivesWhileLocked > 0; this.receivesWhileLocked--) this.signalRoom();
    this.announceLock();
  }

  /** The kernel never needs to wake more tasks than there are. */
  private oneMoreOwed(count: number): number {
    if (count >= this.kernel.tasks.size) return count;
    if (count === MOST_OWED) throw tooManyWhileLocked(this.kernel.cpu.callName, this);
    return count + 1;
  }

  private announceLock(): void {
    const { kernel, locked, sendsWhileLocked: sends, receivesWhileLocked: receives } = this;
    kernel.emit.lockChanged?.({
      type: 'lockChanged',
      at: kernel.now,
      object: this.id,
      locked,
      sends,
      receives,
    });
  }

  /** The current task has taken the mutex. */
  acquire(): void {
    const { current, cost } = this.kernel;
    this.kernel.charge(cost.mutexTake);
    if (current === undefined) return;
    current.mutexesHeld++;
    this.setHolder(current);
  }

  /** The mutex is being given back. True if that lowered the holder's priority. */
  release(): boolean {
    const { holder, kernel } = this;
    if (holder === undefined) return false;
    if (holder !== kernel.current) throw mutexNotHeld(kernel.cpu.callName, this, holder);
    kernel.charge(kernel.cost.mutexGive);
    this.setHolder(undefined);
    return releaseMutex(kernel, holder);
  }

  override snapshot(): ObjectSnapshot {
    return {
      ...super.snapshot(),
      items: this.items.map((_, index) => this.textAt(this.slotAt(index))),
      holder: this.holder?.id ?? NO_ID,
      senders: idsIn(this.senders),
      receivers: idsIn(this.receivers),
      ...(this.locked && { lock: { sends: this.sendsWhileLocked, receives: this.receivesWhileLocked } }),
    };
  }

  private textAt(slot: number): string {
    return this.store?.text(slot) ?? textOf(this.slots[slot]);
  }

  private slotAt(offset: number): number {
    const slot = this.head + offset;
    return slot < this.capacity ? slot : slot - this.capacity;
  }

  private setHolder(holder: Tcb | undefined): void {
    const { kernel } = this;
    this.holder = holder;
    kernel.emit.holderChanged?.({
      type: 'holderChanged',
      at: kernel.now,
      object: this.id,
      holder: holder?.id ?? NO_ID,
    });
  }

  private postToSet({ set, token }: NonNullable<QueueControlBlock['membership']>): boolean {
    set.assertExists(this.kernel.cpu.callName);
    if (!set.hasRoom) throw setOverflow(set, this);
    this.kernel.charge(this.kernel.cost.queueSetPost);
    set.put(token, 'back');
    // It goes no further, even if the set is in a set.
    return set.signalReceiver();
  }
}
