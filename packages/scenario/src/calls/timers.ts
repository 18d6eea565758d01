import type { Body } from '@rtos/core';
import { invalidArgument, type QueryGuard } from '@rtos/scheduler';
import {
  createTimer,
  pendFunctionCall,
  pendFunctionCallFromISR,
  type Timer,
  timerTaskOf,
} from '@rtos/timers';
import type { CallSite } from '../running/call-site';
import type { Variable } from '../running/variable';
import { act, type Binder, type CallDefinition, describe, family, fromISR } from './definition';

const create: Binder = (site, name, period, autoReload, id, callback) =>
  act(
    () => {
      const options = {
        ...site.creation,
        name: name.name,
        period: period.value,
        autoReload: autoReload.value !== 0,
        tag: id.value,
      };
      return createTimer(site.rtos, options, (timer) =>
        site.runtime.invoke(callback.name, { xTimer: timer.address }),
      );
    },
    (timer) => site.objects.timers.add(timer.address, timer, site.targetName ?? ''),
  );

const getter =
  (guard: QueryGuard, read: (timer: Timer<number>) => number | boolean | undefined): Binder =>
  (site, timer) =>
    act(() => site.query(guard, site.timer(timer), read));

function pended(
  { runtime }: CallSite,
  code: Variable,
  { value: pvParameter1 }: Variable,
  { value: ulParameter2 }: Variable,
): Body {
  return () => runtime.invoke(code.name, { pvParameter1, ulParameter2 });
}

function timerTaskHandle(site: CallSite): number {
  const task = timerTaskOf(site.rtos);
  if (task) return site.handleOf(task);
  throw invalidArgument(
    `${site.callName} was called before there is a timer task.`,
    'Make the call after the scheduler has started.',
  );
}

export const TIMER_CALLS: readonly CallDefinition[] = [
  ...family(['useTimers'], {
    'xTimerCreate("name", period, autoReload, id, callback<xTimer>)': create,
    'xTimerCreateStatic("name", period, autoReload, id, callback<xTimer>, *buffer)': create,
    'xTimerStart(timer, wait)': (site, timer, wait) => act(() => site.timer(timer).start(wait.value)),
    'xTimerReset(timer, wait)': (site, timer, wait) => act(() => site.timer(timer).reset(wait.value)),
    'xTimerStop(timer, wait)': (site, timer, wait) => act(() => site.timer(timer).stop(wait.value)),
    'xTimerDelete(timer, wait)': (site, timer, wait) => act(() => site.timer(timer).delete(wait.value)),
    'xTimerChangePeriod(timer, period, wait)': (site, timer, period, wait) =>
      act(() => site.timer(timer).changePeriod(period.value, wait.value)),
    'xTimerStartFromISR(timer, &woken?)': (site, timer, woken) =>
      fromISR(woken, () => site.timer(timer).startFromISR()),
    'xTimerResetFromISR(timer, &woken?)': (site, timer, woken) =>
      fromISR(woken, () => site.timer(timer).resetFromISR()),
    'xTimerStopFromISR(timer, &woken?)': (site, timer, woken) =>
      fromISR(woken, () => site.timer(timer).stopFromISR()),
    'xTimerChangePeriodFromISR(timer, period, &woken?)': (site, timer, period, woken) =>
      fromISR(woken, () => site.timer(timer).changePeriodFromISR(period.value)),
    'void vTimerSetReloadMode(timer, autoReload)': (site, timer, autoReload) =>
      act(() => site.timer(timer).setAutoReload(autoReload.value !== 0)),
    'void vTimerSetTimerID(timer, id)': (site, timer, id) => act(() => site.timer(timer).setTag(id.value)),
    'xTimerIsTimerActive(timer)': getter('critical', ({ active }) => active),
    'xTimerGetReloadMode|uxTimerGetReloadMode(timer)': getter('critical', ({ autoReload }) => autoReload),
    'pvTimerGetTimerID(timer)': getter('critical', ({ tag }) => tag),
    'xTimerGetPeriod(timer)': getter('none', ({ period }) => period),
    'xTimerGetExpiryTime(timer)': getter('none', ({ expiryTick }) => expiryTick),
    'void pcTimerGetName(timer)': (site, timer) =>
      describe(
        () => site.query('none', site.timer(timer), ({ name }) => name),
        (name) => [JSON.stringify(name)],
      ),
    'xTimerGetTimerDaemonTaskHandle()': (site) =>
      act(() => site.query('none', undefined, () => timerTaskHandle(site))),
  }),
  ...family(['useTimers', 'includePendFunctionCall'], {
    'xTimerPendFunctionCall(code<pvParameter1 ulParameter2>, first, second, wait)': (
      site,
      code,
      first,
      second,
      wait,
    ) => act(() => pendFunctionCall(site.rtos, pended(site, code, first, second), wait.value)),
    'xTimerPendFunctionCallFromISR(code<pvParameter1 ulParameter2>, first, second, &woken?)': (
      site,
      code,
      first,
      second,
      woken,
    ) => fromISR(woken, () => pendFunctionCallFromISR(site.rtos, pended(site, code, first, second))),
  }),
];
