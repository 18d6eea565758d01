import type { Cycles } from '@rtos/core';
import { listed, ranked } from '../findings/words';
import { type Share, totalOf } from '../state/history';
import { Interrupt, type ActorState } from '../state/actors';
import type { RunState } from './detect';

const MOST_NAMED = 3;

/** Such as `task "log" (priority 2) had 80% and interrupt "uart" had 20%`, of the time that `all` covers. */
export function describeShares(named: readonly Share[], all: readonly Share[]): string {
  const total = totalOf(all);
  const parts = named
    .map(({ runner, cycles }) => ({ runner, percent: Math.round((100 * cycles) / total) }))
    .filter(({ percent }, index) => index < MOST_NAMED && (index === 0 || percent > 0));
  return listed(parts.map(({ runner, percent }) => `${ranked(runner)} had ${percent || 'under 1'}%`));
}

/** Whoever had the most, apart from the handler that switches tasks, which only does what others ask. */
export function chiefOf(shares: readonly Share[]): ActorState | undefined {
  return shares.find(({ runner }) => !(runner instanceof Interrupt && runner.role === 'switch'))?.runner;
}

export function hogSince(state: RunState, since: Cycles): ActorState {
  return chiefOf(state.history.shares(since, state.now)) ?? state.running;
}
