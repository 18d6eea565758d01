import type { Cycles } from '@rtos/core';
import { listed, ranked } from '../findings/words';
import { type Share, totalOf } from '../scene/history';
import { Interrupt, type Runner } from '../scene/runners';
import type { Scene } from './detect';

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
export function chiefOf(shares: readonly Share[]): Runner | undefined {
  return shares.find(({ runner }) => !(runner instanceof Interrupt && runner.role === 'switch'))?.runner;
}

export function hogSince(scene: Scene, since: Cycles): Runner {
  return chiefOf(scene.history.shares(since, scene.now)) ?? scene.running;
}
