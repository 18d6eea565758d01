import type { Cycles } from '@rtos/core';
import { lastAtMost, type Trace } from '@rtos/trace';
import type { CpuSpans, Series } from './model';
import { SeriesTable } from './series-table';

const MOST_WINDOWS = 1000;

/** The share of the time between two moments that did not go to the idle task, from 0 to 1. */
export function cpuLoadBetween(cpu: CpuSpans, from: Cycles, to: Cycles): number {
  return to > from ? (busyCyclesBefore(cpu, to) - busyCyclesBefore(cpu, from)) / (to - from) : 0;
}

/** A window is a whole number of ticks, so that periodic work does not beat against it. */
export function cpuLoadSeries(trace: Trace, cpu: CpuSpans): Series {
  const { start, end } = trace;
  const tickPeriod = Math.max(1, trace.reset.tickPeriod);
  const window = Math.ceil((end - start) / MOST_WINDOWS / tickPeriod) * tickPeriod;
  const series = new SeriesTable();
  for (let at = start; at < end; at += window) {
    series.set({ at, index: trace.indexAt(at) }, cpuLoadBetween(cpu, at, Math.min(at + window, end)));
  }
  return series.finish();
}

function busyCyclesBefore({ start, end, busy, busyBefore }: CpuSpans, time: Cycles): Cycles {
  const row = lastAtMost(start, time);
  if (row < 0) return 0;
  const within = Math.min(time, end[row] as number) - (start[row] as number);
  return (busyBefore[row] as number) + (busy[row] ? within : 0);
}
