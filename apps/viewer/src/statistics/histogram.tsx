import type { Distribution } from '@rtos/analysis';
import { formatCount, formatDuration } from '@rtos/text';
import type { ReactElement } from 'react';
import { useRun } from '../session/store';

/** Counts in equal steps from the least sample to the greatest. */
function binsOf({ min, max, histogram }: Distribution, binCount: number): number[] {
  const bins = new Array<number>(binCount).fill(0);
  for (const { from, to, count } of histogram) {
    const share = max > min ? ((from + to) / 2 - min) / (max - min) : 0.5;
    const bin = Math.min(binCount - 1, Math.floor(share * binCount));
    bins[bin] = (bins[bin] as number) + count;
  }
  return bins;
}

/** A bin with one sample among a million still shows, as that is the one that matters. */
export function Histogram({
  distribution,
  binCount,
}: {
  distribution: Distribution;
  binCount: number;
}): ReactElement {
  const { cpuClockHz } = useRun().timeline;
  const { min, max } = distribution;
  const bins = binsOf(distribution, binCount);
  const tallest = Math.max(...bins);
  const edge = (bin: number): string => formatDuration(min + ((max - min) * bin) / binCount, cpuClockHz);
  return (
    <span className="histogram">
      {bins.map((count, bin) => (
        <span
          key={bin}
          title={count > 0 ? `${formatCount(count)} from ${edge(bin)} to ${edge(bin + 1)}` : undefined}
        >
          {count > 0 && <i style={{ height: `${(100 * count) / tallest}%` }} />}
        </span>
      ))}
    </span>
  );
}
