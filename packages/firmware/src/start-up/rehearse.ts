// All of a run's time is counted at one clock, which only start-up can tell. And some flags are tested just once, where no
// loop shows what they should be. So start-up is rehearsed before the run, and again with other bits for as long as it fails.
import type { Address, Cycles } from '@rtos/core';
import { createSystem } from '@rtos/system';
import { type Firmware, machineOf } from '../firmware';
import type { Machine } from '../machine/machine';
import type { RecentReads } from '../peripherals/recent-reads';
import { type Guesses, NO_GUESSES, type UnknownChip } from './unknown-chip';

const FIRST_SLICE_CYCLES: Cycles = 1 << 16;
const LONGEST_SLICE_CYCLES: Cycles = 1 << 22;
const MOST_CYCLES: Cycles = 2 ** 31;
/** With no scheduler to reach, this much shows the clock. A retry that has got no further in this long is given up. */
const BRIEF_CYCLES: Cycles = 1 << 23;
const MOST_ACCESSES = 400_000;
/** For all the retries together. */
const RETRY_BUDGET = { runs: 400, accesses: 1_000_000, cycles: 2 ** 33 };
/** A register that was read longer than this before a failure is not suspected of it. */
const SUSPECT_CYCLES: Cycles = 50_000;

export interface Rehearsal {
  /** With all that it has learnt. */
  readonly guesses: Guesses;
  readonly machine: Machine;
  readonly hasFailed: boolean;
  readonly recent: RecentReads;
  /** When it gave up, or began to wait for ever. */
  readonly failedAt: Cycles;
}

/** Makes the firmware with these guesses, and passes on the chip of each run. */
export type Stage = (guesses: Guesses, onReset: (chip: UnknownChip) => void) => Firmware;

/**
 * Why a start-up that was rehearsed on the file's own kernel should stay there: only one of the two kernels gets through it.
 * Where both fail, the model explains it better.
 */
export function disagreementIn(onModel: Stage, guesses: Guesses): string | undefined {
  const served = play(onModel, guesses, true, undefined);
  const [ownStarts, modelStarts] = [guesses, served.guesses].map(({ startsAt }) => startsAt !== undefined);
  if (ownStarts === modelStarts) return undefined;
  if (modelStarts) return 'it fails in start-up, which the model would hide';
  const { fault } = served.machine.cpu;
  return `the model does not get through its start-up${fault ? ` (${fault.code}: ${fault.message})` : ''}`;
}

/** The rehearsal that got furthest. */
export function rehearse(stage: Stage, hasScheduler: boolean): Rehearsal {
  const budget = { ...RETRY_BUDGET };
  let best = play(stage, NO_GUESSES, hasScheduler, undefined);
  for (let last: Rehearsal | undefined; best.hasFailed && best !== last;) {
    last = best;
    for (const guesses of retriesOf(last)) {
      if (Object.values(budget).some((left) => left <= 0)) return best;
      const retry = play(stage, guesses, hasScheduler, last);
      if (!retry.hasFailed) return retry;
      if (progressOf(retry) > progressOf(best)) best = retry;
      budget.runs--;
      budget.accesses -= retry.recent.accessCount;
      budget.cycles -= retry.machine.now;
    }
  }
  return best;
}

function play(stage: Stage, guesses: Guesses, hasScheduler: boolean, last: Rehearsal | undefined): Rehearsal {
  let chip: UnknownChip | undefined;
  const system = createSystem(
    stage(guesses, (each) => (chip = each)),
    { duration: Number.MAX_SAFE_INTEGER },
  );
  const machine = machineOf(system);
  system.bus.handle({ taskSwitched: () => machine.cpu.finish() });
  system.runFor(1);
  const { recent, polls } = chip as UnknownChip;
  let isStuck = false;
  machine.core.observe({
    onWait: ({ isEndless }) => (isStuck ||= isEndless && machine.cpu.nextDue === Infinity),
  });

  const mostCycles = (): Cycles => {
    if (!hasScheduler) return BRIEF_CYCLES;
    return last && recent.distinctCount <= last.recent.distinctCount
      ? last.recent.lastNewAt + BRIEF_CYCLES
      : MOST_CYCLES;
  };
  for (
    let slice = FIRST_SLICE_CYCLES;
    system.runFor(slice) === 'paused';
    slice = Math.min(2 * slice, LONGEST_SLICE_CYCLES)
  )
    if (isStuck || recent.accessCount >= MOST_ACCESSES || system.now >= mostCycles()) break;
  system.dispose();

  const { status, fault, contextSwitches, now } = system;
  const hasStarted = contextSwitches > 0;
  const gaveUp = fault !== undefined && fault.code !== 'delay-before-start';
  return {
    guesses: { ...guesses, knownAnswers: polls.knownAnswers, startsAt: hasStarted ? now : undefined },
    machine,
    hasFailed: !hasStarted && (gaveUp || (hasScheduler && status === 'paused')),
    recent,
    failedAt: gaveUp ? now : recent.lastAt,
  };
}

function* retriesOf({ guesses, recent, machine, failedAt }: Rehearsal): Iterable<Guesses> {
  if (!guesses.answersInputInStartUp && machine.assumptions.some(({ kind }) => kind === 'input'))
    yield { ...guesses, answersInputInStartUp: true };
  for (const address of recent.readSince(failedAt - SUSPECT_CYCLES)) {
    for (let bit = 0; bit < 32; bit++) {
      if (machine.memory.read(address) & (1 << bit)) continue;
      const mask = ((guesses.forcedBits.get(address) ?? 0) | (1 << bit)) >>> 0;
      yield { ...guesses, forcedBits: new Map<Address, number>([...guesses.forcedBits, [address, mask]]) };
    }
  }
}

/** Start-up that gets further reads registers in more places. */
const progressOf = ({ recent }: Rehearsal): number => recent.distinctCount;
