// All of a run's time is counted at one clock, which only start-up can tell. And some flags are tested just once, where no
// loop shows what they should be. So start-up is rehearsed before the run, and again with other bits for as long as it fails.
import { type Address, type Cycles } from '@rtos/core';
import { createSystem } from '@rtos/system';
import { type Firmware, machineOf } from '../firmware';
import type { Machine } from '../machine/machine';
import type { RecentReads } from '../peripherals/recent-reads';
import { type Guesses, NO_GUESSES } from './unknown-chip';

const SLICE_CYCLES: Cycles = 1 << 18;
const MOST_SLICES = 8192;
/** Without a scheduler to reach, or without any peripheral, this much shows all that there is to learn. */
const BRIEF_SLICES = 32;
const MOST_ACCESSES = 400_000;
/** For all the retries together. */
const MOST_RETRY_ACCESSES = 2_000_000;
const MOST_RETRY_SLICES = 20_000;
const MOST_FORCED_BITS = 8;

export interface Rehearsal {
  readonly guesses: Guesses;
  readonly machine: Machine;
  readonly ending: 'started' | 'finished' | 'gave-up' | 'own-mistake' | 'unfinished';
  readonly recent: RecentReads;
  readonly slices: number;
}

/** Makes the firmware with these guesses. It passes on what it notes of the reads of each run. */
export type Stage = (guesses: Guesses, onReset: (recent: RecentReads) => void) => Firmware;

/** The rehearsal that got furthest. */
export function rehearse(stage: Stage, hasScheduler: boolean): Rehearsal {
  const budget = { accesses: MOST_RETRY_ACCESSES, slices: MOST_RETRY_SLICES };
  const attempt = (guesses: Guesses): Rehearsal => {
    const rehearsal = play(stage, guesses, hasScheduler);
    budget.accesses -= rehearsal.recent.accessCount;
    budget.slices -= rehearsal.slices;
    return rehearsal;
  };
  const hasFailed = ({ ending }: Rehearsal): boolean =>
    ending === 'gave-up' || (hasScheduler && ending === 'unfinished');
  const first = attempt(NO_GUESSES);
  let best = first;
  for (let round = 0; round < MOST_FORCED_BITS && hasFailed(best); round++) {
    const last = best;
    for (const guesses of retriesOf(last)) {
      if (budget.accesses <= 0 || budget.slices <= 0) break;
      const retry = attempt(guesses);
      if (hasFailed(retry) && !getsFurther(retry, last)) continue;
      best = retry;
      break;
    }
    if (best === last) break;
  }
  return best;
}

function play(stage: Stage, guesses: Guesses, hasScheduler: boolean): Rehearsal {
  let recent!: RecentReads;
  const system = createSystem(
    stage(guesses, (reads) => (recent = reads)),
    { duration: Number.MAX_SAFE_INTEGER },
  );
  const machine = machineOf(system);
  system.bus.handle({ taskSwitched: () => machine.cpu.finish() });
  let slices = 0;
  const isWorthMore = (): boolean =>
    recent.accessCount < MOST_ACCESSES && slices < (hasScheduler ? MOST_SLICES : BRIEF_SLICES);
  do slices++;
  while (system.runFor(SLICE_CYCLES) === 'paused' && isWorthMore());
  system.dispose();
  const failure = system.fault?.code === 'delay-before-start' ? 'own-mistake' : 'gave-up';
  const stop = { paused: 'unfinished', finished: 'finished', faulted: failure } as const;
  const ending = system.contextSwitches > 0 ? 'started' : stop[system.status];
  return {
    guesses: { ...guesses, startsAt: ending === 'started' ? system.now : undefined },
    machine,
    ending,
    recent,
    slices,
  };
}

function* retriesOf({ guesses, recent, machine }: Rehearsal): Iterable<Guesses> {
  if (!guesses.answersInputInStartUp && machine.assumptions.some(({ kind }) => kind === 'input'))
    yield { ...guesses, answersInputInStartUp: true };
  for (const address of recent.addresses) {
    for (let bit = 0; bit < 32; bit++) {
      if (machine.memory.read(address) & (1 << bit)) continue;
      const mask = ((guesses.forcedBits.get(address) ?? 0) | (1 << bit)) >>> 0;
      yield { ...guesses, forcedBits: new Map<Address, number>([...guesses.forcedBits, [address, mask]]) };
    }
  }
}

/** It has had more polls answered, or has read more registers on its way to failing somewhere else. */
function getsFurther(retry: Rehearsal, last: Rehearsal): boolean {
  const answers = ({ machine }: Rehearsal): number =>
    machine.assumptions.filter(({ kind }) => kind === 'poll').length;
  if (answers(retry) !== answers(last)) return answers(retry) > answers(last);
  return retry.recent.distinctCount > last.recent.distinctCount;
}
