import { type Notification, NOTIFY_ACTIONS, type NotifyAction, type NotifyResult } from '@rtos/scheduler';
import type { CallSite } from '../running/call-site';
import { Variable } from '../running/variable';
import { act, type Action, type Binder, type CallDefinition, family, fromISR } from './definition';

/** A binder for a call and for its indexed twin. */
type IndexedBinder = (site: CallSite, index: Variable | undefined, ...args: Variable[]) => Action;

function notification(index: Variable | undefined, value: Variable, action: Variable): Notification {
  return {
    index: index?.value,
    value: value.value,
    action: NOTIFY_ACTIONS[action.value] ?? (`${action.value}` as NotifyAction),
  };
}

const storingIn =
  (previous: Variable) =>
  ({ ok, previousValue }: NotifyResult): boolean => {
    previous.value = previousValue;
    return ok;
  };

const notify: IndexedBinder = (site, index, task, value, action, previous = new Variable('')) =>
  act(() => site.task(task).notify(notification(index, value, action)), storingIn(previous));

const notifyAndQueryFromISR: IndexedBinder = (site, index, task, value, action, previous, woken) =>
  fromISR(
    woken,
    () => site.task(task).notifyFromISR(notification(index, value, action)),
    storingIn(previous),
  );

/** The twin has `Indexed` where the star is, and an index after any task. */
const WITH_TWINS: Readonly<Record<string, IndexedBinder>> = {
  'xTaskNotify*(task, value, action)': notify,
  'xTaskNotifyAndQuery*(task, value, action, &previous?)': notify,
  'xTaskNotify*FromISR(task, value, action, &woken?)': (site, index, task, value, action, woken) =>
    notifyAndQueryFromISR(site, index, task, value, action, new Variable(''), woken),
  'xTaskNotifyAndQuery*FromISR(task, value, action, &previous?, &woken?)': notifyAndQueryFromISR,
  'xTaskNotifyGive*(task)': (site, index, task) =>
    act(
      () => site.task(task).notifyGive(index?.value),
      ({ ok }) => ok,
    ),
  'void vTaskNotifyGive*FromISR(task, &woken?)': (site, index, task, woken) =>
    fromISR(woken, () => site.task(task).notifyGiveFromISR(index?.value)),
  'xTaskNotifyStateClear*(task)': (site, index, task) =>
    act(() => site.taskOrSelf(task).clearNotification(index?.value)),
  'ulTaskNotifyValueClear*(task, bits)': (site, index, task, bits) =>
    act(() => site.taskOrSelf(task).clearNotificationBits(bits.value, index?.value)),
  'ulTaskNotifyTake*(clear, wait)': ({ rtos }, index, clear, wait) =>
    act(() => rtos.takeNotification(wait.value, { clear: clear.value !== 0, index: index?.value })),
  'xTaskNotifyWait*(clearOnEntry, clearOnExit, &value?, wait)': (
    { rtos },
    index,
    onEntry,
    onExit,
    received,
    wait,
  ) =>
    act(
      () =>
        rtos.waitForNotification(wait.value, {
          index: index?.value,
          clearOnEntry: onEntry.value,
          clearOnExit: onExit.value,
        }),
      ({ ok, value }) => {
        received.value = value;
        return ok;
      },
    ),
};

function twinsOf([prototype, bind]: [string, IndexedBinder]): [string, Binder][] {
  const indexAt = prototype.includes('(task') ? 1 : 0;
  const indexed = prototype
    .replace('*', 'Indexed')
    .replace(indexAt === 1 ? '(task' : '(', indexAt === 1 ? '(task, index' : '(index, ');
  return [
    [prototype.replace('*', ''), (site, ...args) => bind(site, undefined, ...args)],
    [indexed, (site, ...args) => bind(site, args[indexAt], ...args.toSpliced(indexAt, 1))],
  ];
}

export const NOTIFICATION_CALLS: readonly CallDefinition[] = family(
  ['useTaskNotifications'],
  Object.fromEntries(Object.entries(WITH_TWINS).flatMap(twinsOf)),
);
