import type { Steps, Ticks } from '@rtos/core';
import type { Outcome } from '@rtos/cpu';
import { invalidArgument } from './faults';
import type { Kernel } from './kernel';
import type { Tcb } from './tcb';
import { stateOf } from './task-state';
import { beginWait, setYieldPendingFor, resumeAndSwitch, switchAwayLater, unlistedWait } from './waiting';

/** When a periodic task was last released. `delayUntil` moves it on. */
export interface WakeTime {
  tick: Ticks;
}

const DELAY = unlistedWait('delay');
const PERIOD = unlistedWait('period');

export function delay(kernel: Kernel, ticks: Ticks): Outcome<void> {
  if (ticks === 0) return kernel.requestSwitch();
  kernel.assertNotSuspended();
  kernel.suspendAll();
  beginWait(kernel, DELAY, ticks, false);
  return resumeAndSwitch(kernel) ? switchAwayLater(kernel) : undefined;
}

/** False if the release time has come already, so that the task did not wait. */
export function delayUntil(kernel: Kernel, wake: WakeTime, period: Ticks): Outcome<boolean> {
  checkPeriod(kernel, period);
  kernel.assertNotSuspended();
  const { ticks } = kernel;
  const elapsed = ticks.wrap(ticks.count - wake.tick);
  const late = elapsed >= period;
  const releaseTick = (wake.tick = ticks.wrap(wake.tick + period));
  kernel.suspendAll();
  announcePeriod(kernel, period, releaseTick, late);
  if (!late) beginWait(kernel, PERIOD, period - elapsed, false);
  return resumeAndSwitch(kernel) ? switchAwayWith(kernel, !late) : !late;
}

/** Always waits, for the next release that is still to come. Gives how many periods `wake` was moved on. */
export function periodicDelay(kernel: Kernel, wake: WakeTime, period: Ticks): Outcome<number> {
  checkPeriod(kernel, period);
  kernel.assertNotSuspended();
  const { ticks } = kernel;
  const elapsed = ticks.wrap(ticks.count - wake.tick);
  const periods = Math.floor(elapsed / period);
  kernel.suspendAll();
  // `wake` trails by a period, so a task that keeps up moves it on by one.
  if (periods > 1) announcePeriod(kernel, period, ticks.wrap(wake.tick + 2 * period), true);
  wake.tick = ticks.wrap(wake.tick + periods * period);
  announcePeriod(kernel, period, ticks.wrap(wake.tick + period), false);
  beginWait(kernel, PERIOD, period - (elapsed % period), false);
  return resumeAndSwitch(kernel) ? switchAwayWith(kernel, periods) : periods;
}

/** Ends another task's wait early. False if it was not waiting. */
export function* abortDelay(kernel: Kernel, task: Tcb): Steps<boolean> {
  kernel.suspendAll();
  if (task !== kernel.current) {
    kernel.enterCritical();
    if (kernel.exitCritical()) yield;
  }
  const blocked = stateOf(kernel, task) === 'blocked';
  if (blocked) {
    task.delayAborted ||= task.waitItem.container !== undefined;
    kernel.makeReady(task, 'aborted');
    if (kernel.settings.usePreemption) setYieldPendingFor(kernel, task);
  }
  kernel.resumeAll();
  return blocked;
}

/** Counts ticks that the timer never gave. True if that led to a switch. */
export function* catchUpTicks(kernel: Kernel, count: Ticks): Steps<boolean> {
  kernel.assertNotSuspended();
  kernel.suspendAll();
  kernel.enterCritical();
  kernel.ticker.pend(count);
  if (kernel.exitCritical()) yield;
  return kernel.resumeAll();
}

function checkPeriod({ cpu, settings }: Kernel, period: Ticks): void {
  if (period > 0) return;
  throw invalidArgument(
    `${cpu.callName} was given a period of 0 ticks. pdMS_TO_TICKS rounds down, and a tick is ${1000 / settings.tickRateHz} ms.`,
    'Give a period of at least one tick, or raise configTICK_RATE_HZ.',
    { period },
  );
}

function announcePeriod(kernel: Kernel, period: Ticks, releaseTick: Ticks, late: boolean): void {
  kernel.emit.periodEnded?.({
    type: 'periodEnded',
    at: kernel.now,
    task: kernel.running.id,
    period,
    releaseTick,
    late,
  });
}

function* switchAwayWith<Result>(kernel: Kernel, result: Result): Steps<Result> {
  yield* switchAwayLater(kernel);
  return result;
}
