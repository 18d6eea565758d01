import { SETTINGS } from '@rtos/core';
import { createCoRoutine, scheduleCoRoutines } from '@rtos/coroutine';
import { createEventGroup } from '@rtos/event-groups';
import { createCountingSemaphore, createMutex, createQueueSet, createRecursiveMutex } from '@rtos/queue';
import { createMessageBuffer, createStreamBuffer } from '@rtos/stream-buffer';
import { createTimer, pendFunctionCall } from '@rtos/timers';
import { expect, test } from 'vitest';
import { faultOf } from '../../../tooling/test/kernel';

function* nothing() {}
const hook = (name) =>
  function* (rtos) {
    rtos.setHook(name, nothing);
  };
const onGroup = (action) =>
  function* (rtos) {
    yield* action(yield* createEventGroup(rtos));
  };

const ALL_ON = {
  useTimers: true,
  useCoRoutines: true,
  useStreamBufferCallbacks: true,
  useTraceFacility: true,
  useStatsFormatting: true,
  generateRunTimeStats: true,
  useApplicationTaskTag: true,
  threadLocalPointers: 1,
  useIdleHook: true,
  useTickHook: true,
  useMallocFailedHook: true,
  useDaemonStartupHook: true,
  checkForStackOverflow: 1,
};

test.each([
  ['includeDelay', 'vTaskDelay', (rtos) => rtos.delay(1)],
  ['includeDelayUntil', 'xTaskDelayUntil', (rtos) => rtos.delayUntil({ tick: 0 }, 1)],
  ['includeDelayUntil', 'xTaskPeriodicDelay', (rtos) => rtos.periodicDelay({ tick: 0 }, 1)],
  ['includeAbortDelay', 'xTaskAbortDelay', (rtos) => rtos.currentTask.abortDelay()],
  ['includeDelete', 'vTaskDelete', (rtos) => rtos.currentTask.delete()],
  ['includeSuspend', 'vTaskSuspend', (rtos) => rtos.currentTask.suspend()],
  ['includeSuspend', 'vTaskResume', (rtos) => rtos.currentTask.resume()],
  ['includeResumeFromISR', 'xTaskResumeFromISR', (rtos) => rtos.currentTask.resumeFromISR()],
  ['includePrioritySet', 'vTaskPrioritySet', (rtos) => rtos.currentTask.setPriority(2)],
  ['includeGetHandle', 'xTaskGetHandle', (rtos) => rtos.status.find('test')],
  ['useTaskNotifications', 'xTaskNotify', (rtos) => rtos.currentTask.notify()],
  ['useTaskNotifications', 'ulTaskNotifyTake', (rtos) => rtos.takeNotification(0)],
  ['useTaskNotifications', 'xStreamBufferCreate', (rtos) => createStreamBuffer(rtos, { size: 8 })],
  ['useMutexes', 'xSemaphoreCreateMutex', createMutex],
  ['useRecursiveMutexes', 'xSemaphoreCreateRecursiveMutex', createRecursiveMutex],
  ['useCountingSemaphores', 'xSemaphoreCreateCounting', (rtos) => createCountingSemaphore(rtos, { max: 2 })],
  ['useQueueSets', 'xQueueCreateSet', (rtos) => createQueueSet(rtos, { length: 2 })],
  ['useEventGroups', 'xEventGroupCreate', createEventGroup],
  ['useStreamBuffers', 'xMessageBufferCreate', (rtos) => createMessageBuffer(rtos, { size: 8 })],
  [
    'useStreamBufferCallbacks',
    'xStreamBufferCreate',
    (rtos) => createStreamBuffer(rtos, { size: 8, onSent: nothing }),
  ],
  ['useTimers', 'xTimerCreate', (rtos) => createTimer(rtos, { period: 1 }, nothing)],
  ['useTimers', 'xEventGroupSetBitsFromISR', onGroup((group) => group.setFromISR(1))],
  ['includePendFunctionCall', 'xTimerPendFunctionCall', (rtos) => pendFunctionCall(rtos, nothing)],
  ['useCoRoutines', 'xCoRoutineCreate', (rtos) => createCoRoutine(rtos, { priority: 0 }, nothing)],
  ['useCoRoutines', 'vCoRoutineSchedule', scheduleCoRoutines],
  ['useTraceFacility', 'vTaskGetInfo', (rtos) => rtos.status.of(rtos.currentTask)],
  ['useTraceFacility', 'uxTaskGetSystemState', (rtos) => rtos.status.all()],
  ['useTraceFacility', 'uxTaskCallForEachTask', (rtos) => rtos.status.forEach(nothing)],
  ['useTraceFacility', 'vTaskSetTaskNumber', (rtos) => rtos.currentTask.setNumber(1)],
  ['useTraceFacility', 'vEventGroupSetNumber', onGroup((group) => group.setNumber(1))],
  ['useStatsFormatting', 'vTaskListTasks', (rtos) => rtos.status.taskList()],
  ['generateRunTimeStats', 'vTaskGetRunTimeStatistics', (rtos) => rtos.status.runTimeTable()],
  ['useApplicationTaskTag', 'vTaskSetApplicationTaskTag', (rtos) => rtos.currentTask.setTag(1)],
  ['useApplicationTaskTag', 'xTaskCallApplicationTaskHook', (rtos) => rtos.currentTask.callHook()],
  [
    'threadLocalPointers',
    'vTaskSetThreadLocalStoragePointer',
    (rtos) => rtos.currentTask.setThreadLocal(0, 1),
  ],
  ['useIdleHook', 'vApplicationIdleHook', hook('idle')],
  ['useTickHook', 'vApplicationTickHook', hook('tick')],
  ['useMallocFailedHook', 'vApplicationMallocFailedHook', hook('mallocFailed')],
  ['checkForStackOverflow', 'vApplicationStackOverflowHook', hook('stackOverflow')],
  ['useDaemonStartupHook', 'vApplicationDaemonTaskStartupHook', hook('daemonStartup')],
])('with %s off, %s is refused by name', (setting, cName, call) => {
  const { cName: settingName, modelDefault } = SETTINGS[setting];
  const body = (rtos) => call(rtos);
  const off = { ...ALL_ON, [setting]: typeof modelDefault === 'boolean' ? false : 0 };
  expect(faultOf(body, { settings: off })).toContain(
    `${cName} is not available, because ${settingName} is 0.`,
  );
  expect(faultOf(body, { settings: ALL_ON, duration: 5000 })).toBe('no fault');
});
