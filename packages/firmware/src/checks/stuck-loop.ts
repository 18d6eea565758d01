// Now and then the running code is tried for a loop that changes nothing. One that is found there again and again, on the
// same values, may still be waiting for an interrupt that only a board would raise. So it is reported only if nothing that
// can run meanwhile could change what it reads.
import { type Address, type Cycles, type Explanation, formatTime, type Id } from '@rtos/core';
import { usersFrame } from '../machine/backtrace';
import type { Checker } from './checker';
import { Rescuers } from './rescuers';
import { hasTestOnItsLine } from './source-line';
import { findSpin, type Spin } from './spin';

/** No whole number of ticks, so that it does not always meet the same handler. */
const SAMPLE_SECONDS = 0.0237;
const SAMPLES_TO_BE_STUCK = 5;
const RETRY_CYCLES: Cycles = 7;
const MOST_RETRIES = 100;
const PENDSV_EXCEPTION = 14;
const [SP, PC] = [13, 15];

interface Streak {
  readonly signature: string;
  readonly since: Cycles;
  samples: number;
}

export function watchStuckLoops(checker: Checker): void {
  const { machine, rtos } = checker;
  const { cpu, core } = machine;
  const period = Math.ceil(SAMPLE_SECONDS * cpu.settings.cpuClockHz);
  const rescuers = new Rescuers(checker);
  const streaks = new Map<Id, Streak>();
  let retries = 0;
  const alarm = cpu.addAlarm(() => {
    const isSwitching = core.ipsr === PENDSV_EXCEPTION;
    // A loop that yields spends most of its time in the switch.
    const triesAgain = isSwitching && retries++ < MOST_RETRIES;
    if (!triesAgain) retries = 0;
    alarm.set(cpu.now + (triesAgain ? RETRY_CYCLES : period));
    // Start-up that is stuck has a finding of its own.
    if (!isSwitching && !(checker.hasScheduler && rtos.kernel.phase === 'not-started')) sample();
  });
  alarm.set(period);
  rtos.bus.handle({ taskRemoved: ({ task }) => streaks.delete(task) });

  function sample(): void {
    const { id } = cpu.context;
    const spin = findSpin(machine);
    if (spin === undefined) return void streaks.delete(id);
    const signature = `${spin.registers[PC]} ${spin.registers[SP]} ${[...spin.reads].sort().join()}`;
    const last = streaks.get(id);
    const streak = last?.signature === signature ? last : { signature, since: cpu.now, samples: 0 };
    streaks.set(id, streak);
    if (++streak.samples !== SAMPLES_TO_BE_STUCK) return;
    const explanation = judge(spin, formatTime(cpu.now - streak.since, cpu.settings.cpuClockHz));
    if (explanation) machine.warn('stuck-loop', explanation);
  }

  function judge({ reads, registers }: Spin, time: string): Explanation | undefined {
    const backtrace = machine.unwinder.backtrace(machine.unwinder.frames({ registers }, core.psp));
    if (backtrace.some((frame) => /IdleTask|^vApplicationIdleHook|assert/i.test(frame.function)))
      return undefined;
    const explanation =
      reads.size > 0
        ? rescuers.explainAbsence([...reads.keys()], time)
        : explainBlindLoop(registers[PC] as Address, time);
    return explanation && { ...explanation, backtrace, source: usersFrame(backtrace)?.source };
  }

  /** A `for (;;) {}` with no test is meant to last. */
  function explainBlindLoop(pc: Address, time: string): Explanation | undefined {
    if (!hasTestOnItsLine(machine, pc)) return undefined;
    return {
      message: `It has spun for over ${time} in a loop that reads no memory, so nothing can end it. If it waits for a variable, the compiler has read that only once.`,
      fix: 'Declare the variable volatile, or better, wait on a notification or a semaphore.',
    };
  }
}
