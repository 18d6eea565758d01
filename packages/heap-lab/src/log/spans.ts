export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Stretches of addresses in order. One that is added to the middle moves the rest, so keep it short. */
export class Spans<Item extends Span> {
  constructor(readonly items: Item[] = []) {}

  /** Takes out, and gives, those that share an address with the stretch. */
  takeOverlapping({ start, end }: Span): Item[] {
    let from = this.placeOf(start);
    if ((this.items[from - 1]?.end ?? 0) > start) from--;
    return this.items.splice(from, this.placeOf(Math.max(end, start + 1)) - from);
  }

  /** It must overlap no other. */
  add(item: Item): void {
    this.items.splice(this.placeOf(item.start), 0, item);
  }

  remove(start: number): void {
    const place = this.placeOf(start);
    if (this.items[place]?.start === start) this.items.splice(place, 1);
  }

  /** How many start below an address. */
  private placeOf(address: number): number {
    let low = 0;
    for (let high = this.items.length; low < high;) {
      const middle = (low + high) >>> 1;
      if ((this.items[middle] as Item).start < address) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
