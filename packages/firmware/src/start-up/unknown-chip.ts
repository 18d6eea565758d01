import type { Address, Cycles } from '@rtos/core';
import { watchEndings } from '../checks/endings';
import { findConsole } from '../console/find-console';
import type { Machine } from '../machine/machine';
import { standInForBootRom } from '../peripherals/boot-rom';
import { supplyHalTick } from '../peripherals/hal-tick';
import { type KnownAnswers, Polls } from '../peripherals/polls';
import { RecentReads } from '../peripherals/recent-reads';
import { describeAnswer } from '../peripherals/wording';
import { watchEarlyDelays } from './early-delay';
import { reportLateStart } from './stuck';

/** A register that was read this lately is taken to be what the firmware waits on. */
const RECENT_SECONDS = 0.25;

/** What start-up needs beyond answered polls. Rehearsing finds it. */
export interface Guesses {
  /** Flags that are tested only once, by register. */
  readonly forcedBits: ReadonlyMap<Address, number>;
  readonly answersInputInStartUp: boolean;
  readonly knownAnswers: KnownAnswers;
  /** When the first task runs. Undefined if it never does, or there is no scheduler. */
  readonly startsAt?: Cycles;
}

export const NO_GUESSES: Guesses = {
  forcedBits: new Map(),
  answersInputInStartUp: false,
  knownAnswers: new Map(),
};

/** What a rehearsal learns from. */
export interface UnknownChip {
  readonly recent: RecentReads;
  readonly polls: Polls;
}

/** Stands in for a chip of which nothing is known. `isStartUp` holds while a scheduler has yet to start. */
export function standInForChip(machine: Machine, guesses: Guesses, isStartUp: () => boolean): UnknownChip {
  const { peripherals, cpu } = machine;
  const recent = new RecentReads(machine);
  const { found } = findConsole(machine);
  const polls = new Polls(machine, { ...guesses, isStartUp, textRegisters: () => found });
  peripherals.listeners.push(polls, recent);
  peripherals.cells.forcedBits = guesses.forcedBits;
  for (const [address, mask] of guesses.forcedBits) {
    const bits = { address, mask, value: mask };
    machine.assume({
      kind: 'forced-bit',
      text: `${describeAnswer(bits, 'always read')}, or start-up fails`,
      ...bits,
    });
  }
  supplyHalTick(machine, isStartUp);
  watchEndings(machine);
  standInForBootRom(machine);
  watchEarlyDelays(machine, isStartUp);
  machine.atEnd.push(() => {
    const isRecent = cpu.now - recent.lastAt < RECENT_SECONDS * cpu.settings.cpuClockHz;
    if (isStartUp()) reportLateStart(machine, guesses.startsAt, isRecent ? recent.addresses[0] : undefined);
  });
  return { recent, polls };
}
