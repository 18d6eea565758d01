/** Searches sorted times from where it last found one, since a picture asks about one stretch after the next. */
export class Finder {
  private row: number = 0;

  constructor(private readonly times: Float64Array) {}

  /** The last row whose time is at most `time`, or -1. */
  lastAtMost(time: number): number {
    const { times } = this;
    // The answer is at least `low`, and below `high`.
    let low = this.row;
    let high = low + 1;
    for (let step = 1; low >= 0 && !((times[low] as number) <= time); step *= 4) {
      high = low;
      low = Math.max(-1, low - step);
    }
    for (let step = 1; high < times.length && (times[high] as number) <= time; step *= 4) {
      low = high;
      high = Math.min(times.length, high + step);
    }
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((times[middle] as number) <= time) low = middle;
      else high = middle;
    }
    this.row = Math.max(0, low);
    return low;
  }
}
