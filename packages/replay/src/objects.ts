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

  /** The items are two stacks, back to back, so that a long queue is as quick as a short one. */
  private front: string[] = [];
  private back: string[] = [];

  constructor(readonly creation: RtosEvent<'objectCreated'>) {
    this.level = creation.level;
  }

  get items(): string[] {
    return this.front.toReversed().concat(this.back);
  }

  put({ level, position, item }: RtosEvent<'sent'>): void {
    this.level = level;
    if (item === undefined) return;
    if (position === 'overwrite') this.take(level);
    (position === 'back' ? this.back : this.front).push(item);
  }

  take(level: number): void {
    this.level = level;
    const { front, back } = this;
    if (front.length === 0) {
      this.front = back.length > 1 ? back.reverse() : back;
      this.back = front;
    }
    this.front.pop();
  }

  setLevel(level: number): void {
    this.level = level;
    this.front.length = this.back.length = 0;
  }

  snapshot(): ObjectSnapshot {
    const { object: id, kind, name, address, capacity } = this.creation;
    const { level, items, holder, lock } = this;
    const waiters = { senders: this.senders.ids(), receivers: this.receivers.ids() };
    return { id, kind, name, address, capacity, level, items, holder, ...waiters, ...(lock && { lock }) };
  }
}
