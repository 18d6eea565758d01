import type { Address, Operation, Steps, Ticks } from '@rtos/core';
import { invalidArgument } from '@rtos/scheduler';
import {
  createTimer,
  pendFunctionCall,
  pendFunctionCallFromISR,
  type Timer,
  timerTaskOf,
} from '@rtos/timers';
import type { ServedRun } from '../served-run';
import {
  type Answer,
  fromISR,
  getter,
  kernelGetter,
  type Service,
  type Services,
  staticBuffers,
} from '../service';
import { resetState } from './tasks';

/** The numbers of `tmrCOMMAND_…`, which no version has changed. */
const COMMAND = {
  RESET: 2,
  STOP: 3,
  CHANGE_PERIOD: 4,
  DELETE: 5,
  START_FROM_ISR: 6,
  RESET_FROM_ISR: 7,
  STOP_FROM_ISR: 8,
  CHANGE_PERIOD_FROM_ISR: 9,
} as const;

const timerIn = (run: ServedRun, handle: Address): Timer<number> => run.find(run.objects.timers, handle);

function* create(
  run: ServedRun,
  name: Address,
  period: Ticks,
  autoReload: number,
  tag: number,
  code: Address,
  buffer?: Address,
): Steps<Answer> {
  const options = run.creation(run.kernel.sizes.timer, buffer, run.pointers.text(name));
  const timer = yield* createTimer(
    run.rtos,
    { ...options, period, autoReload: autoReload !== 0, tag },
    ({ address }) => run.callBack(code, address),
  );
  run.nameAddresses.set(timer.address, name);
  return run.objects.timers.add(timer.address, timer, '');
}

/** `value` is the new period, or the tick from which a period is to count. */
export function command(
  run: ServedRun,
  handle: Address,
  kind: number,
  value: Ticks,
  woken: Address,
  ticks: Ticks,
): Operation<Answer> {
  const timer = timerIn(run, handle);
  switch (kind) {
    case COMMAND.RESET:
      return timer.startFrom('xTimerReset', value, ticks);
    case COMMAND.STOP:
      return timer.stop(ticks);
    case COMMAND.CHANGE_PERIOD:
      return timer.changePeriod(value, ticks);
    case COMMAND.DELETE:
      return timer.delete(ticks);
    case COMMAND.START_FROM_ISR:
      return fromISR(run, woken, timer.startFromISR());
    case COMMAND.RESET_FROM_ISR:
      return fromISR(run, woken, timer.resetFromISR());
    case COMMAND.STOP_FROM_ISR:
      return fromISR(run, woken, timer.stopFromISR());
    case COMMAND.CHANGE_PERIOD_FROM_ISR:
      return fromISR(run, woken, timer.changePeriodFromISR(value));
    default:
      return timer.startFrom('xTimerStart', value, ticks);
  }
}

const timerTask = kernelGetter('none', ({ rtos, callName }) => {
  const task = timerTaskOf(rtos);
  if (task) return task;
  throw invalidArgument(
    `${callName} was called before there is a timer task.`,
    'Make the call after the scheduler has started.',
  );
});

const reloadMode = getter('critical', timerIn, ({ autoReload }) => autoReload);

export const timerName: Service = getter('none', timerIn, ({ address }, run) =>
  run.nameAddresses.get(address),
);

export const TIMER_SERVICES: Services = {
  xTimerCreate: (run, name, period, autoReload, id, code) => create(run, name, period, autoReload, id, code),
  xTimerCreateStatic: create,
  xTimerGenericCommandFromTask: command,
  xTimerGenericCommandFromISR: command,
  xTimerPendFunctionCall: (run, code, first, second, ticks) =>
    pendFunctionCall(run.rtos, () => run.callBack(code, first, second), ticks),
  xTimerPendFunctionCallFromISR: (run, code, first, second, woken) =>
    fromISR(
      run,
      woken,
      pendFunctionCallFromISR(run.rtos, () => run.callBack(code, first, second)),
    ),
  vTimerSetTimerID: (run, timer, id) => timerIn(run, timer).setTag(id),
  vTimerSetReloadMode: (run, timer, autoReload) => timerIn(run, timer).setAutoReload(autoReload !== 0),
  vTimerSetTimerNumber: (run, timer, number) => timerIn(run, timer).setNumber(number),
  pvTimerGetTimerID: getter('critical', timerIn, ({ tag }) => tag),
  xTimerIsTimerActive: getter('critical', timerIn, ({ active }) => active),
  xTimerGetReloadMode: reloadMode,
  uxTimerGetReloadMode: reloadMode,
  xTimerGetPeriod: getter('none', timerIn, ({ period }) => period),
  xTimerGetExpiryTime: getter('none', timerIn, ({ expiryTick }) => expiryTick),
  uxTimerGetTimerNumber: getter('none', timerIn, ({ number }) => number),
  pcTimerGetName: timerName,
  xTimerGetStaticBuffer: staticBuffers(timerIn),
  xTimerGetTimerDaemonTaskHandle: timerTask,
  vTimerResetState: resetState,
};
