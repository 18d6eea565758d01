/** A link in a list (`ListItem_t`). Its owner keeps it for life and moves it from list to list. */
export class ListItem<Owner> {
  /** What `List.insert` sorts by. */
  value: number = 0;
  next: ListItem<Owner> = this;
  previous: ListItem<Owner> = this;
  container: List<Owner> | undefined = undefined;

  constructor(readonly owner: Owner) {}

  /** Leaves whichever list holds it, if any (`uxListRemove`). */
  remove(): void {
    const { container: list, previous, next } = this;
    if (list === undefined) return;
    this.container = undefined;
    list.length--;
    // Whoever would have had the turn after this item keeps it.
    if (list.index === this) list.index = previous;
    join(previous, next);
  }

  /** @internal How many items come before it in its list. */
  get position(): number {
    let count = 0;
    for (let item = this.previous; this.container && item !== this.container.end; item = item.previous)
      count++;
    return count;
  }
}

function join<Owner>(earlier: ListItem<Owner>, later: ListItem<Owner>): void {
  earlier.next = later;
  later.previous = earlier;
}

/**
 * A ring of items closed by an end marker (`List_t`).
 *
 * @example
 * const list = new List<string>();
 * list.insert(new ListItem('late'), 20);
 * list.insert(new ListItem('soon'), 10);
 * [...list]; // ['soon', 'late']
 */
export class List<Owner> {
  /** The marker has no owner, which is how `first` comes to be undefined in an empty list. */
  readonly end: ListItem<Owner> = new ListItem(undefined as Owner);
  /** The item whose turn it was last. */
  index: ListItem<Owner> = this.end;
  length: number = 0;

  /** The owner of the item after the end marker (`listGET_OWNER_OF_HEAD_ENTRY`). */
  get first(): Owner | undefined {
    return this.end.next.owner;
  }

  /** Adds an item in rising order of value, after its equals (`vListInsert`). */
  insert(item: ListItem<Owner>, value: number = item.value): void {
    let successor = this.end.next;
    while (successor !== this.end && successor.value <= value) successor = successor.next;
    this.link(item, successor);
    item.value = value;
  }

  /** Adds an item just behind the index, so that all the others have their turn first (`vListInsertEnd`). */
  insertEnd(item: ListItem<Owner>): void {
    this.link(item, this.index);
  }

  /** Moves the index on by one item, and gives its owner (`listGET_OWNER_OF_NEXT_ENTRY`). */
  rotate(): Owner | undefined {
    const next = this.index.next;
    this.index = next === this.end ? next.next : next;
    return this.index.owner;
  }

  /** The owners, starting after the end marker. The current one may be removed on the way. */
  *[Symbol.iterator](): Iterator<Owner> {
    for (let item = this.end.next; item !== this.end;) {
      const { owner, next } = item;
      yield owner;
      item = next;
    }
  }

  private link(item: ListItem<Owner>, successor: ListItem<Owner>): void {
    if (item.container !== undefined) throw new Error('The item is in a list already: remove it first.');
    item.container = this;
    this.length++;
    join(successor.previous, item);
    join(item, successor);
  }
}
