// The functions of V8 to V10 that V11.3.0 lacks, or has with other arguments. Each comes down to one of today's.
import { OUT_OF_MEMORY } from '@rtos/c-api';
import { getter, type Services } from '../service';
import { NOTIFICATION_SERVICES, notify, notifyFromISR, wait } from './notifications';
import { peek, receive, registeredName } from './queues';
import { table, TASK_INFO_SERVICES, taskName, UNLIMITED_TEXT_BYTES } from './task-info';
import { createTask, delayUntil, taskIn } from './tasks';
import { command, timerName } from './timers';

const {
  vTaskGenericNotifyGiveFromISR,
  ulTaskGenericNotifyTake,
  xTaskGenericNotifyStateClear,
  ulTaskGenericNotifyValueClear,
} = NOTIFICATION_SERVICES;

export const OLDER_SERVICES: Services = {
  *xTaskGenericCreate(run, code, name, stackDepth, parameter, priority, created) {
    const task = yield* createTask(run, { code, name, stackDepth, parameter, priority, created });
    return task.address !== 0 || OUT_OF_MEMORY;
  },
  vTaskDelayUntil: delayUntil,
  xTaskIsTaskSuspended: getter('none', taskIn, ({ state }) => state === 'suspended'),
  pcTaskGetTaskName: taskName,
  pcQueueGetQueueName: registeredName,
  pcTimerGetTimerName: timerName,
  xTaskGetIdleRunTimeCounter: TASK_INFO_SERVICES.ulTaskGetIdleRunTimeCounter,
  vTaskList: table(({ rtos }) => rtos.status.taskList(), UNLIMITED_TEXT_BYTES),
  vTaskGetRunTimeStats: table(({ rtos }) => rtos.status.runTimeTable(), UNLIMITED_TEXT_BYTES),
  xQueueGenericReceive: (run, queue, target, ticks, onlyPeeks) =>
    (onlyPeeks === 0 ? receive : peek)(run, queue, target, ticks),
  xTimerGenericCommand: command,
  vTaskNotifyGiveFromISR: (run, task, woken) => vTaskGenericNotifyGiveFromISR(run, task, 0, woken),
  xTaskNotifyWait: (run, clearOnEntry, clearOnExit, target, ticks) =>
    wait(run, 0, clearOnEntry, clearOnExit, target, ticks),
  ulTaskNotifyTake: (run, clear, ticks) => ulTaskGenericNotifyTake(run, 0, clear, ticks),
  xTaskNotifyStateClear: (run, task) => xTaskGenericNotifyStateClear(run, task, 0),
  ulTaskNotifyValueClear: (run, task, bits) => ulTaskGenericNotifyValueClear(run, task, 0, bits),
  // V8.2.0 had these two with no way to ask for the value from before.
  xTaskNotify: (run, task, value, action) => notify(run, task, 0, value, action, 0),
  xTaskNotifyFromISR: (run, task, value, action, woken) =>
    notifyFromISR(run, task, 0, value, action, 0, woken),
};

/** Until V10.4.0 these had the same names as today, and no index. */
export const UNINDEXED_NOTIFICATIONS: Services = {
  xTaskGenericNotify: (run, task, value, action, previous) => notify(run, task, 0, value, action, previous),
  xTaskGenericNotifyFromISR: (run, task, value, action, previous, woken) =>
    notifyFromISR(run, task, 0, value, action, previous, woken),
};
