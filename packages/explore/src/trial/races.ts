// Compiled firmware says between which of its instructions an interrupt would do harm. Those windows are a few cycles long,
// so they are aimed at by arithmetic on the finished run. A change that only acts at the window leaves all before it as it was.
import type { Cycles, RtosEvent } from '@rtos/core';
import { isArrival } from '../departure';
import type { Moment } from './alignments';
import type { Choice } from './trial-variation';
import type { AimPoint } from './types';

const MOST_WINDOWS = 512;
const MOST_NOTED = 4096;
const NEAREST = 2;

/** Finds the phases of the tick, and the delays of interrupts, that land in the windows of a data race. */
export class RaceSurvey {
  private readonly windows: RtosEvent<'raceWindow'>[] = [];
  private readonly choices: Choice[] = [];
  private readonly moments: Moment[] = [];

  begin(choice: Choice): void {
    if (this.choices.length < MOST_NOTED) this.choices.push(choice);
  }

  cameDue(moment: Moment): void {
    if (this.moments.length < MOST_NOTED) this.moments.push(moment);
  }

  opened(window: RtosEvent<'raceWindow'>): void {
    if (this.windows.length < MOST_WINDOWS) this.windows.push(window);
  }

  points(tickPeriod: Cycles): AimPoint[] {
    return this.windows.flatMap(({ place, from, length }) =>
      [...this.aimsAt(from + 1, tickPeriod)].map(([{ kind, name, occurrence }, other, aim]) => ({
        ...{ kind, name, occurrence, aim, length },
        place: `${other} in the race window ${place}`,
        isCall: true,
        isRace: true,
      })),
    );
  }

  private *aimsAt(target: Cycles, period: Cycles): Iterable<[Choice, other: string, aim: Cycles]> {
    const inPeriod = (cycles: Cycles): Cycles => ((cycles % period) + period) % period;
    const arrivals = this.choices.filter(
      ({ kind, at, most }) => isArrival(kind) && at < target && target <= at + most,
    );
    for (const arrival of arrivals.slice(-NEAREST)) yield [arrival, arrival.name, target - arrival.at];

    const phase = this.choices.find(({ kind }) => kind === 'tick');
    if (phase === undefined || target < phase.at) return;
    // Either the next tick moves onto the window, or the window follows a tick and moves with it, onto an interrupt.
    const tickAt =
      this.moments.findLast(({ isTick, at }) => isTick && at < target + period)?.at ??
      phase.at - phase.cycles;
    yield [phase, 'the tick', inPeriod(phase.cycles + tickAt - target)];
    const nearby = this.moments.filter(({ isTick, at }) => !isTick && Math.abs(at - target) < period);
    const nearest = nearby
      .sort((a, b) => Math.abs(a.at - target) - Math.abs(b.at - target))
      .slice(0, NEAREST);
    for (const [index, { name, at }] of nearest.entries())
      yield [phase, `${name} ${index}`, inPeriod(phase.cycles + target - at)];
  }
}
