import { type Id, NO_ID, type ObjectSnapshot, type RtosEvent } from '@rtos/core';
import { Chain } from './chain';

/** What is known of a queue, a timer or any other object that is not a task. */
export class ObjectRecord {
  level: number;
  holder: Id = NO_ID;
  lock: ObjectSnapshot['lock'] = undefined;
  deleted: boolean = false;
  readonly senders: Chain = new Chain();
  readonly receivers: Chain = new Chain();

  /** The items are at the keys from `head` on, so that either end changes in constant time. */
  private readonly slots = new Map<number, string>();
  private head: number = 0;

  constructor(readonly creation: RtosEvent<'objectCreated'>) {
    this.level = creation.level;
  }

  get items(): string[] {
    return Array.from({ length: this.slots.size }, (_, index) => this.slots.get(this.head + index) ?? '');
  }

  put({ level, position, item }: RtosEvent<'sent'>): void {
    this.level = level;
    if (item === undefined) return;
    if (position === 'front') this.head--;
    this.slots.set(position === 'back' ? this.head + this.slots.size : this.head, item);
  }

  take(level: number): void {
    this.level = level;
    if (this.slots.delete(this.head)) this.head++;
  }

  setLevel(level: number): void {
    this.level = level;
    if (this.slots.size > 0) this.slots.clear();
  }

  snapshot(): ObjectSnapshot {
    const { object: id, kind, name, address, capacity } = this.creation;
    const { level, items, holder, lock } = this;
    const waiters = { senders: this.senders.ids(), receivers: this.receivers.ids() };
    return { id, kind, name, address, capacity, level, items, holder, ...waiters, ...(lock && { lock }) };
  }
}
