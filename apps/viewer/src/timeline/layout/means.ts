import type { Cycles } from '@rtos/core';
import type { Series } from '@rtos/timeline';
import { lastAtMost } from '@rtos/trace';

/** The mean of a series over any stretch, each value counting for as long as it held. */
export class Means {
  /** The area under the series before each point. */
  private readonly areas: Float64Array;

  constructor(private readonly series: Series) {
    const { length, at, value } = series;
    const areas = (this.areas = new Float64Array(length));
    for (let row = 1; row < length; row++) {
      const held = (at[row] as number) - (at[row - 1] as number);
      areas[row] = (areas[row - 1] as number) + held * (value[row - 1] as number);
    }
  }

  between(from: Cycles, to: Cycles): number {
    const start = Math.max(from, this.series.at[0] ?? to);
    return to > start ? (this.areaBefore(to) - this.areaBefore(start)) / (to - start) : 0;
  }

  private areaBefore(time: Cycles): number {
    const { at, value } = this.series;
    const row = lastAtMost(at, time);
    return (this.areas[row] as number) + (time - (at[row] as number)) * (value[row] as number);
  }
}
