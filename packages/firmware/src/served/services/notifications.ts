import type { Address, Steps, Ticks } from '@rtos/core';
import { type Notification, NOTIFY_ACTIONS, type NotifyAction } from '@rtos/scheduler';
import type { ServedRun } from '../served-run';
import { type Answer, fromISR, type Services } from '../service';

const INCREMENT = NOTIFY_ACTIONS.indexOf('increment');

/** Index 0 is left out, so that the call goes by its plain name. */
const indexIn = (index: number): number | undefined => index || undefined;

function notificationOf(index: number, value: number, action: number): Notification {
  return { index: indexIn(index), value, action: (NOTIFY_ACTIONS[action] ?? 'unknown') as NotifyAction };
}

export function* notify(
  run: ServedRun,
  handle: Address,
  index: number,
  value: number,
  action: number,
  previous: Address,
): Steps<Answer> {
  const task = run.task(handle);
  const isGive = action === INCREMENT && value === 0 && previous === 0;
  const call = isGive ? task.notifyGive(indexIn(index)) : task.notify(notificationOf(index, value, action));
  const { ok, previousValue } = yield* call;
  run.pointers.writeUnlessNull(previous, previousValue);
  return ok;
}

export function notifyFromISR(
  run: ServedRun,
  handle: Address,
  index: number,
  value: number,
  action: number,
  previous: Address,
  woken: Address,
): Steps<Answer> {
  return fromISR(
    run,
    woken,
    run.task(handle).notifyFromISR(notificationOf(index, value, action)),
    ({ ok, previousValue }) => {
      run.pointers.writeUnlessNull(previous, previousValue);
      return ok;
    },
  );
}

export function* wait(
  run: ServedRun,
  index: number,
  clearOnEntry: number,
  clearOnExit: number,
  target: Address,
  ticks: Ticks,
): Steps<Answer> {
  const { ok, value } = yield* run.rtos.waitForNotification(ticks, {
    index: indexIn(index),
    clearOnEntry,
    clearOnExit,
  });
  run.pointers.writeUnlessNull(target, value);
  return ok;
}

export const NOTIFICATION_SERVICES = {
  xTaskGenericNotify: notify,
  xTaskGenericNotifyFromISR: notifyFromISR,
  vTaskGenericNotifyGiveFromISR: (run, task, index, woken) =>
    fromISR(run, woken, run.task(task).notifyGiveFromISR(indexIn(index))),
  xTaskGenericNotifyWait: wait,
  ulTaskGenericNotifyTake: ({ rtos }, index, clear, ticks) =>
    rtos.takeNotification(ticks, { clear: clear !== 0, index: indexIn(index) }),
  xTaskGenericNotifyStateClear: (run, task, index) => run.taskOrSelf(task).clearNotification(indexIn(index)),
  ulTaskGenericNotifyValueClear: (run, task, index, bits) =>
    run.taskOrSelf(task).clearNotificationBits(bits, indexIn(index)),
} satisfies Services;
