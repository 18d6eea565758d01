import type { Cycles } from '@rtos/core';
import { HeldWarning } from '../findings/held-back';
import type { WarningDetails } from '../findings/log';
import { type CauseOfDelay, causeOfDelay } from './cause-of-delay';
import type { Detector, FindingLog, RunState } from './detect';

/** Ticks that `xTaskCatchUpTicks` makes up are not lost, so all is held back until the end. */
export function detectLostTick(state: RunState): Detector {
  /** By whoever held the tick off. */
  const lost = new Map<string, HeldWarning>();
  /** Those who have made their ticks up before, and are trusted to again if the run ends first. */
  const trusted = new Set<string>();
  let stretches = 0;
  let stretchBeganAt: Cycles = NaN;

  function describe({ reason, fix, by, cause }: CauseOfDelay): WarningDetails {
    const { period } = state.ticks;
    const isKnown = !Number.isNaN(period);
    return {
      ...state.here(),
      about: [by.name],
      message:
        `A tick came due while the last was still pending, because ${reason}. Each lost tick puts the ` +
        `tick count, and so every delay and timer, ${isKnown ? state.time(period) : 'further'} behind for good.`,
      fix,
      objects: [by.name],
      numbers: isKnown ? { tickPeriodCycles: period } : undefined,
      cause,
    };
  }

  /** How many ticks a stretch loses depends on where in a period it begins, so one for each is let go. */
  function makeUp(ticks: number): void {
    const owed = [...lost.values()].reduce((sum, { count }) => sum + count, 0);
    let left = ticks + stretches >= owed ? owed : ticks;
    for (const [name, warning] of [...lost].reverse()) {
      const madeUp = Math.min(left, warning.count);
      left -= madeUp;
      warning.excuse(madeUp);
      if (warning.count > 0) continue;
      lost.delete(name);
      trusted.add(name);
    }
    stretches = 0;
  }

  return {
    on: {
      interruptLost: ({ interrupt }) => {
        const line = state.interrupt(interrupt);
        if (line.role !== 'tick' || state.phase === 'main') return;
        if (line.pendedAt !== stretchBeganAt) stretches++;
        stretchBeganAt = line.pendedAt;
        const delay = causeOfDelay(state, line);
        const { name } = delay.by;
        const warning = lost.get(name) ?? new HeldWarning('lost-tick', name, describe(delay));
        lost.set(name, warning);
        warning.repeat(state.now);
      },
      ticksPended: ({ pendedTicks }) => {
        if (state.running.call === 'xTaskCatchUpTicks') makeUp(pendedTicks - state.ticks.pended);
      },
    },
    conclude: (to: FindingLog) => {
      for (const [name, warning] of lost) if (!trusted.has(name) || stretches > 1) warning.reportTo(to);
    },
  };
}
