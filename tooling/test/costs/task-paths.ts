import { FOREVER, type Steps } from '@rtos/core';
import type { Task } from '@rtos/system';
import { HIGH, LOW, OWN, type Path, type Rig } from './rig';
import {
  getter,
  inISR,
  of,
  on,
  type Paths,
  type Setup,
  times,
  type Waking,
  waits,
  wakes,
  wakesFromISR,
} from './shapes';

const ready = (rig: Rig) => rig.task(LOW);
const suspended = (priority: number) => (rig: Rig) => rig.waiter(priority);

const creating =
  (priority: number, grows: 'stack' | 'name', storage: 'heap' | 'static' = 'heap'): Path =>
  (rig, units) => {
    const { rtos } = rig;
    const size =
      grows === 'stack' ? { name: 'four', stackDepth: 128 + units } : { name: 'n'.repeat(4 + units) };
    return rig.time(() => rtos.createTask({ ...size, priority, storage }, () => rtos.currentTask.suspend()));
  };

const notified = (attempt: (rig: Rig, wait: number) => ReturnType<Path>) =>
  function* (rig: Rig) {
    const self = rig.rtos.currentTask;
    return { attempt: (wait: number) => attempt(rig, wait), allow: () => self.notifyGive() };
  };

/** With no waiter, the notification goes to a task that is only ready. */
const notifying = (notify: (task: Task) => ReturnType<Path>): Setup<Waking> =>
  function* (rig) {
    let target = yield* ready(rig);
    const wait = () => {
      target = rig.rtos.currentTask;
      return rig.rtos.takeNotification(FOREVER);
    };
    return { act: () => notify(target), wait };
  };

const SET_BITS = { action: 'set-bits', value: 1 } as const;

export const TASK_PATHS: Paths = {
  ...of('xTaskCreate', {
    'no switch, 4-letter name, 128 words, allocation included': creating(LOW, 'stack'),
    'no switch, by name length, 128 words': creating(LOW, 'name'),
    'switches, 4-letter name, 128 words, allocation included': creating(HIGH, 'stack'),
  }),
  'xTaskCreateStatic: no switch, 4-letter name, 128 words': creating(LOW, 'stack', 'static'),
  'vTaskDelete: another task, freeing included': on(ready, (task) => task.delete()),
  *'vTaskDelete: itself, up to the switch'(rig) {
    yield* rig.task(HIGH, () => rig.time(() => rig.rtos.currentTask.delete()));
    rig.stop();
  },
  *'vTaskStartScheduler: with the timer task, up to the first task'(rig) {
    yield* rig.task(HIGH + 1, function* (): Steps {
      rig.stop();
    });
    yield* rig.time(() => rig.rtos.startScheduler());
  },
  ...of('vTaskDelay', {
    'zero ticks': (rig) => rig.time(() => rig.rtos.delay(0)),
    'blocks, woken': (rig) => rig.time(() => rig.rtos.delay(1)),
    *'blocks behind n delayed tasks, woken'(rig, units) {
      yield* times(units, () => rig.task(HIGH, () => rig.rtos.delay(1)));
      yield* rig.time(() => rig.rtos.delay(2));
    },
  }),
  'xTaskDelayUntil: blocks, woken': (rig) => rig.time(() => rig.rtos.delayUntil({ tick: 0 }, 5)),
  'xTaskDelayUntil: already late': (rig) => rig.time(() => rig.rtos.delayUntil({ tick: 0 }, 1)),
  'xTaskAbortDelay: wakes a task, switches': on(
    (rig) => rig.waiter(HIGH, () => rig.rtos.delay(30)),
    (task) => task.abortDelay(),
  ),
  'vTaskSuspend: another ready task': on(ready, (task) => task.suspend()),
  *'vTaskSuspend: itself, resumed later'(rig) {
    const self = rig.rtos.currentTask;
    yield* rig.task(LOW, () => self.resume());
    yield* rig.time(() => self.suspend());
  },
  'vTaskResume: wakes a task, switches': on(suspended(HIGH), (task) => task.resume()),
  'vTaskResume: wakes a task, no switch': on(suspended(LOW), (task) => task.resume()),
  'xTaskResumeFromISR: wakes a more urgent task': inISR(on(suspended(HIGH), (task) => task.resumeFromISR())),
  ...of('vTaskPrioritySet', {
    'another ready task, no switch': on(ready, (task) => task.setPriority(LOW + 1)),
    'raises another task, switches': on(ready, (task) => task.setPriority(HIGH)),
    'raises itself': (rig) => rig.time(() => rig.rtos.currentTask.setPriority(HIGH)),
    'lowers itself, yields': (rig) => rig.time(() => rig.rtos.currentTask.setPriority(OWN - 1)),
  }),
  'eTaskGetState: suspended task': on(suspended(LOW), (task, { rtos }) => rtos.status.stateOf(task)),
  'uxTaskGetStackHighWaterMark: new stack of 128 words': (rig, units) =>
    rig.time(() => rig.rtos.query('uxTaskGetStackHighWaterMark', 'none', undefined, () => 117 + units)),
  'vTaskSetTimeOutState: returns': (rig) => rig.time(() => rig.rtos.startTimeout(5)),
  'xTaskCheckForTimeOut: time is left': on(
    ({ rtos }) => rtos.startTimeout(5),
    (timeout, { rtos }) => rtos.checkTimeout(timeout),
  ),
  ...getter('uxTaskPriorityGet', 'critical'),
  ...getter('xTaskGetTickCountFromISR', 'isr'),
  ...Object.assign(
    {},
    ...[
      'xTaskGetTickCount',
      'xTaskGetCurrentTaskHandle',
      'pcTaskGetName',
      'uxTaskGetNumberOfTasks',
      'xTaskGetSchedulerState',
    ].map((call) => getter(call, 'none')),
  ),

  ...waits(
    'ulTaskNotifyTake',
    notified(({ rtos }, wait) => rtos.takeNotification(wait)),
  ),
  ...waits(
    'xTaskNotifyWait',
    notified(({ rtos }, wait) => rtos.waitForNotification(wait)),
  ),
  ...wakes(
    'xTaskNotify',
    notifying((task) => task.notify(SET_BITS)),
  ),
  ...wakes(
    'xTaskNotifyGive',
    notifying((task) => task.notifyGive()),
  ),
  ...wakesFromISR(
    'xTaskNotifyFromISR',
    notifying((task) => task.notifyFromISR(SET_BITS)),
  ),
  ...wakesFromISR(
    'vTaskNotifyGiveFromISR',
    notifying((task) => task.notifyGiveFromISR()),
  ),
  *'xTaskNotify: fails at once'(rig) {
    const task = yield* ready(rig);
    yield* task.notifyGive();
    yield* rig.time(() => task.notify({ action: 'set-if-taken' }));
  },
  'xTaskNotifyStateClear: returns': on(ready, (task) => task.clearNotification()),
  'ulTaskNotifyValueClear: returns': on(ready, (task) => task.clearNotificationBits(1)),
};
