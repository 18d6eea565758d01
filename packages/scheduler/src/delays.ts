import type { Steps, Ticks } from '@rtos/core';
import type { Outcome } from '@rtos/cpu';
import { invalidArgument } from './faults';
import type { Kernel } from './kernel';
import type { Tcb } from './tcb';
import { readState } from './task-state';
import { Timeout } from './timeout';
import {
  beginWait,
  resumeScheduler,
  setYieldPendingFor,
  switchAway,
  unlistedWait,
  yieldNow,
} from './waiting';

/** When a periodic task was last released. `delayUntil` moves it on. */
export interface WakeTime {
  tick: Ticks;
}

const DELAY = unlistedWait('delay');
const PERIOD = unlistedWait('period');

export function delay(kernel: Kernel, ticks: Ticks): Outcome<void> {
  kernel.charge(kernel.cost.delay);
  if (ticks === 0) return void yieldNow(kernel);
  kernel.assertNotSuspended();
  kernel.suspendAll();
  beginWait(kernel, DELAY, ticks, false);
  return switchAway(kernel, undefined);
}

/** False if the release time has come already, so that the task did not wait. */
export function delayUntil(kernel: Kernel, wake: WakeTime, period: Ticks): Outcome<boolean> {
  checkPeriod(kernel, period);
  kernel.charge(kernel.cost.delayUntil);
  kernel.assertNotSuspended();
  const { ticks } = kernel;
  const elapsed = ticks.wrap(ticks.count - wake.tick);
  const late = elapsed >= period;
  const releaseTick = (wake.tick = ticks.wrap(wake.tick + period));
  kernel.suspendAll();
  announcePeriod(kernel, period, releaseTick, late);
  if (!late) beginWait(kernel, PERIOD, period - elapsed, false);
  return switchAway(kernel, !late);
}

/** Always waits, for the next release that is still to come. Gives how many periods `wake` was moved on. */
export function periodicDelay(kernel: Kernel, wake: WakeTime, period: Ticks): Outcome<number> {
  checkPeriod(kernel, period);
  kernel.charge(kernel.cost.delayUntil);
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
  return switchAway(kernel, periods);
}

/** Ends another task's wait early. False if it was not waiting. */
export function* abortDelay(kernel: Kernel, task: Tcb): Steps<boolean> {
  kernel.suspendAll();
  const blocked = (yield* readState(kernel, task)) === 'blocked';
  if (blocked) {
    kernel.enterCritical();
    task.delayAborted ||= task.waitItem.container !== undefined;
    kernel.makeReady(task, 'aborted');
    if (kernel.settings.usePreemption) setYieldPendingFor(kernel, task);
    kernel.exitCritical(kernel.cost.abortDelay);
  }
  yield* resumeScheduler(kernel);
  return blocked;
}

/** Counts ticks that the timer never gave. True if that led to a switch. */
export function* catchUpTicks(kernel: Kernel, count: Ticks): Steps<boolean> {
  kernel.assertNotSuspended();
  kernel.suspendAll();
  kernel.critical(() => kernel.ticker.pend(count));
  return yield* resumeScheduler(kernel);
}

/** @internal `xTaskGetTickCount`. The ports do not take a count of 16 bits to be read in one go, so they mask for it. */
export function* readTickCount(kernel: Kernel): Steps<Ticks> {
  const { count } = kernel.ticks;
  if (kernel.settings.use16BitTicks) kernel.enterCritical();
  if (kernel.settings.use16BitTicks ? kernel.exitCritical() : kernel.spend(kernel.cost.getter)) yield;
  return count;
}

/** @internal `vTaskSetTimeOutState`. The caller may have to `yield`. */
export function startTimeout(kernel: Kernel, ticks: Ticks): Timeout {
  return kernel.critical(() => new Timeout(kernel, ticks), kernel.cost.setTimeout);
}

/** @internal `xTaskCheckForTimeOut`. The caller may have to `yield`. */
export function checkTimeout(kernel: Kernel, timeout: Timeout): boolean {
  timeout.remaining = kernel.ticksIn(timeout.remaining);
  return kernel.critical(() => timeout.expired(), kernel.cost.checkTimeout);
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
