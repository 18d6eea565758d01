import type { Id } from '@rtos/core';

/** A task's place in at most one chain. */
export class Link {
  previous: Link = this;
  next: Link = this;
  chain: Chain | undefined = undefined;

  constructor(readonly id: Id) {}

  leave(): void {
    this.previous.next = this.next;
    this.next.previous = this.previous;
    this.previous = this.next = this;
    this.chain = undefined;
  }
}

/** An order of tasks. Every change takes constant time, however many tasks a trace claims to have. */
export class Chain {
  private readonly end: Link = new Link(0);

  /** Moves `link` to just before `before`, or to the end if `before` is not here. */
  place(link: Link, before?: Link): void {
    link.leave();
    const next = before?.chain === this ? before : this.end;
    link.chain = this;
    link.next = next;
    link.previous = next.previous;
    next.previous.next = link;
    next.previous = link;
  }

  ids(): Id[] {
    const ids: Id[] = [];
    for (let link = this.end.next; link !== this.end; link = link.next) ids.push(link.id);
    return ids;
  }
}
