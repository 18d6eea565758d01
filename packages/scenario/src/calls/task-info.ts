import { SCHEDULER_STATES, TASK_STATES } from '@rtos/c-api';
import type { Operation } from '@rtos/core';
import { invalidArgument, type QueryGuard, type Task, type TaskStatus } from '@rtos/scheduler';
import type { CallSite } from '../running/call-site';
import { act, type Binder, type CallDefinition, describe, family } from './definition';

const getter =
  (guard: QueryGuard, read: (task: Task, site: CallSite) => number): Binder =>
  (site, task) =>
    act(() => site.query(guard, site.taskOrSelf(task), (found) => read(found, site)));

const kernelGetter =
  (guard: QueryGuard, read: (site: CallSite) => number): Binder =>
  (site) =>
    act(() => site.query(guard, undefined, () => read(site)));

function idleTaskOf({ rtos, callName }: CallSite): Task {
  if (rtos.idleTask) return rtos.idleTask;
  throw invalidArgument(
    `${callName} was called before there is an idle task.`,
    'Make the call after the scheduler has started.',
  );
}

const cyclesOf = (task: Task): number => task.runCycles >>> 0;

const forEachTask: Binder = (site, code, context, totalRunTime) =>
  act(
    () => {
      const pvContext = context.value;
      return site.rtos.status.forEach((task) =>
        site.runtime.invoke(code.name, {
          xTask: site.handleOf(task),
          eState: TASK_STATES.indexOf(task.state),
          pvContext,
        }),
      );
    },
    (count) => {
      totalRunTime.value = site.rtos.status.totalRunCycles >>> 0;
      return count;
    },
  );

/** The numbers of a `TaskStatus_t`, in C order. */
function fieldsOf(site: CallSite, status: TaskStatus): number[] {
  const { task, number, state, priority, basePriority, runCycles, stackAddress, stackHighWaterMark } = status;
  return [
    site.handleOf(task),
    number,
    TASK_STATES.indexOf(state),
    priority,
    basePriority,
    runCycles >>> 0,
    stackAddress,
    stackHighWaterMark,
  ];
}

const table = (start: () => Operation<string>): ReturnType<Binder> =>
  describe(start, (text) => [JSON.stringify(text)]);

export const TASK_INFO_CALLS: readonly CallDefinition[] = [
  ...family([], {
    // A count of 16 bits is not read in one go on every port, so the kernel guards it.
    'xTaskGetTickCount()': (site) =>
      kernelGetter(
        site.rtos.settings.use16BitTicks ? 'critical' : 'none',
        ({ rtos }) => rtos.tickCount,
      )(site),
    'xTaskGetTickCountFromISR()': kernelGetter('isr', ({ rtos }) => rtos.tickCount),
    'uxTaskGetNumberOfTasks()': kernelGetter('none', ({ rtos }) => rtos.tasks.length),
    'void pcTaskGetName(task)': (site, task) =>
      describe(
        () => site.query('none', site.taskOrSelf(task), ({ name }) => name),
        (name) => [JSON.stringify(name)],
      ),
  }),
  ...family(['includeGetSchedulerState'], {
    'xTaskGetSchedulerState()': kernelGetter('none', ({ rtos }) =>
      SCHEDULER_STATES.indexOf(rtos.schedulerState),
    ),
  }),
  ...family(['includeGetCurrentTaskHandle'], {
    'xTaskGetCurrentTaskHandle()': kernelGetter('none', (site) => site.handleOf(site.rtos.currentTaskIfAny)),
  }),
  ...family(['includeGetIdleTaskHandle'], {
    'xTaskGetIdleTaskHandle()': kernelGetter('none', (site) => site.handleOf(idleTaskOf(site))),
  }),
  ...family(['includeGetHandle'], {
    'xTaskGetHandle("name")': (site, name) =>
      act(
        () => site.rtos.status.find(name.name),
        (task) => site.handleOf(task),
      ),
  }),
  ...family(['includeGetState'], {
    'eTaskGetState(task)': (site, task) =>
      act(
        () => site.rtos.status.stateOf(site.task(task)),
        (state) => TASK_STATES.indexOf(state),
      ),
  }),
  ...family(['includePriorityGet'], {
    'uxTaskPriorityGet(task)': getter('critical', (task) => task.priority),
    'uxTaskPriorityGetFromISR(task)': getter('isr', (task) => task.priority),
  }),
  ...family(['includePriorityGet', 'useMutexes'], {
    'uxTaskBasePriorityGet(task)': getter('critical', (task) => task.basePriority),
    'uxTaskBasePriorityGetFromISR(task)': getter('isr', (task) => task.basePriority),
  }),
  ...family(['includeStackHighWaterMark'], {
    'uxTaskGetStackHighWaterMark(task)': getter('none', (task) => task.stackHighWaterMark),
  }),
  ...family(['includeStackHighWaterMark2'], {
    'uxTaskGetStackHighWaterMark2(task)': getter('none', (task) => task.stackHighWaterMark),
  }),
  ...family(['useTraceFacility'], {
    'uxTaskGetTaskNumber(task)': (site, task) =>
      act(() =>
        site.query('none', task.value === 0 ? undefined : site.task(task), (found) => found?.number ?? 0),
      ),
    'void vTaskSetTaskNumber(task, number)': (site, task, number) =>
      act(() =>
        task.value === 0 ? site.query('none', undefined, () => {}) : site.task(task).setNumber(number.value),
      ),
    'uxTaskCallForEachTask(code<xTask eState pvContext>, context, &totalRunTime?)': forEachTask,
    'void vTaskGetInfo(task)': (site, task) =>
      describe(
        () => site.rtos.status.of(site.taskOrSelf(task)),
        (status) => fieldsOf(site, status),
      ),
    'void uxTaskGetSystemState()': (site) =>
      describe(
        () => site.rtos.status.all(),
        (all) => [all.length, ...all.flatMap((status) => fieldsOf(site, status))],
      ),
  }),
  ...family(['useTraceFacility', 'useStatsFormatting'], {
    'void vTaskListTasks|vTaskList()': ({ rtos }) => table(() => rtos.status.taskList()),
  }),
  ...family(['useTraceFacility', 'useStatsFormatting', 'generateRunTimeStats'], {
    'void vTaskGetRunTimeStatistics|vTaskGetRunTimeStats()': ({ rtos }) =>
      table(() => rtos.status.runTimeTable()),
  }),
  ...family(['generateRunTimeStats'], {
    'ulTaskGetRunTimeCounter(task)': getter('critical', cyclesOf),
    'ulTaskGetRunTimePercent(task)': (site, task) =>
      act(() => site.rtos.status.runPercentOf(site.taskOrSelf(task))),
  }),
  ...family(['generateRunTimeStats', 'includeGetIdleTaskHandle'], {
    'ulTaskGetIdleRunTimeCounter()': kernelGetter('critical', (site) => cyclesOf(idleTaskOf(site))),
    'ulTaskGetIdleRunTimePercent()': ({ rtos }) => act(() => rtos.status.idlePercent()),
  }),
  ...family(['useApplicationTaskTag'], {
    'void vTaskSetApplicationTaskTag(task, tag)': (site, task, tag) =>
      act(() => site.taskOrSelf(task).setTag(tag.value)),
    'xTaskGetApplicationTaskTag(task)': getter('critical', ({ tag }) => Number(tag ?? 0)),
    'xTaskGetApplicationTaskTagFromISR(task)': getter('none', ({ tag }) => Number(tag ?? 0)),
  }),
  ...family(['threadLocalPointers'], {
    'void vTaskSetThreadLocalStoragePointer(task, index, value)': (site, task, index, value) =>
      act(() => site.taskOrSelf(task).setThreadLocal(index.value, value.value)),
    'pvTaskGetThreadLocalStoragePointer(task, index)': (site, task, index) =>
      getter('none', ({ threadLocals }) => Number(threadLocals[index.value] ?? 0))(site, task),
  }),
];
