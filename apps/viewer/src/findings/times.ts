import type { Cycles, Finding } from '@rtos/core';
import { lastAtMost } from '@rtos/trace';

export interface Repeat {
  readonly finding: Finding;
  readonly at: Cycles;
}

/** Each time that it happened, in order. */
export const timesOf = ({ at, times = [at] }: Finding): readonly Cycles[] => times;

/** Of all the times of all the findings, the nearest within reach. */
export function nearestRepeat(findings: readonly Finding[], time: Cycles, reach: Cycles): Repeat | undefined {
  const distance = ({ at }: Repeat): Cycles => Math.abs(at - time);
  return repeatsAround(findings, time)
    .filter((repeat) => distance(repeat) <= reach)
    .sort((a, b) => distance(a) - distance(b))[0];
}

/** The first time of any finding after a moment, or the last before it. */
export function nextRepeat(
  findings: readonly Finding[],
  time: Cycles,
  direction: -1 | 1,
): Repeat | undefined {
  return repeatsAround(findings, time + direction / 2)
    .filter(({ at }) => direction * (at - time) > 0)
    .sort((a, b) => direction * (a.at - b.at))[0];
}

function repeatsAround(findings: readonly Finding[], time: Cycles): Repeat[] {
  return findings.flatMap((finding) => {
    const times = timesOf(finding);
    const before = lastAtMost(times, time);
    return times.slice(Math.max(0, before), before + 2).map((at) => ({ finding, at }));
  });
}
