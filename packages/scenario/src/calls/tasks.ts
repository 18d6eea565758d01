import { OUT_OF_MEMORY, PRIVILEGE_BIT } from '@rtos/c-api';
import type { MemoryRegion, Operation } from '@rtos/core';
import { invalidArgument, type Task } from '@rtos/scheduler';
import type { CallSite } from '../running/call-site';
import type { Variable } from '../running/variable';
import { act, type Action, type Binder, cached, type CallDefinition, family } from './definition';

type TaskArguments = readonly [
  code: Variable,
  name: Variable,
  depth: Variable,
  parameter: Variable,
  priority: Variable,
];

function create(
  site: CallSite,
  [code, name, depth, parameter, priority]: TaskArguments,
  regions?: MemoryRegion[],
): Operation<Task> {
  const { runtime } = site;
  const pvParameters = parameter.value;
  const options = {
    name: name.name,
    priority: priority.value % PRIVILEGE_BIT,
    privileged: priority.value >= PRIVILEGE_BIT,
    regions,
    stackDepth: depth.value,
    storage: site.creation.storage,
    parameter: pvParameters,
    deadline: runtime.deadlines.get(name.name),
  };
  return site.rtos.createTask(options, () => runtime.invoke(code.name, { pvParameters }));
}

export function createGivingHandle(
  site: CallSite,
  args: TaskArguments,
  handle: Variable,
  regions?: () => MemoryRegion[],
): Action {
  return act(
    () => create(site, args, regions?.()),
    (task) => {
      site.objects.tasks.add(task.address, task, handle.name);
      if (task.address === 0) return OUT_OF_MEMORY;
      handle.value = task.address;
      return true;
    },
  );
}

const periodic =
  (method: 'delayUntil' | 'periodicDelay'): Binder =>
  ({ rtos }, previousWake, period) => {
    const wake = { tick: 0 };
    return act<number | boolean>(
      () => {
        wake.tick = previousWake.value;
        return rtos[method](wake, period.value);
      },
      (result) => {
        previousWake.value = wake.tick;
        return result;
      },
    );
  };

const checkForTimeout: Binder = ({ rtos, runtime }, state, ticksLeft) => {
  let timeout = runtime.timeouts.get(state);
  return act(
    () => {
      timeout = runtime.timeouts.get(state);
      if (!timeout)
        throw invalidArgument(
          `xTaskCheckForTimeOut was given "${state.name}", which was never set.`,
          'Call vTaskSetTimeOutState first.',
        );
      timeout.remaining = ticksLeft.value;
      return rtos.checkTimeout(timeout);
    },
    (expired) => {
      ticksLeft.value = timeout?.remaining ?? 0;
      return expired;
    },
  );
};

export const TASK_CALLS: readonly CallDefinition[] = [
  ...family([], {
    'xTaskCreate(code<pvParameters>, "name", stackDepth, parameter, priority, &task?)': (
      site,
      code,
      name,
      depth,
      parameter,
      priority,
      handle,
    ) => createGivingHandle(site, [code, name, depth, parameter, priority], handle),
    'xTaskCreateStatic(code<pvParameters>, "name", stackDepth, parameter, priority, *stack, *buffer)': (
      site,
      code,
      name,
      depth,
      parameter,
      priority,
    ) =>
      act(
        () => create(site, [code, name, depth, parameter, priority]),
        (task) => site.handleOf(task),
      ),
    'void vTaskStartScheduler()': ({ rtos }) => act(() => rtos.startScheduler()),
    'void vTaskEndScheduler()': ({ rtos }) => act(() => rtos.endScheduler()),
    'void taskYIELD|portYIELD()': (site) =>
      cached(
        site,
        [],
        act(() => site.rtos.yield()),
      ),
    'void portYIELD_FROM_ISR|portEND_SWITCHING_ISR(woken)': (site, woken) =>
      cached(
        site,
        [woken],
        act(() => site.rtos.yieldFromISR(woken.value !== 0)),
      ),
    'void vTaskSuspendAll()': ({ rtos }) => act(() => rtos.suspendAll()),
    'xTaskResumeAll()': ({ rtos }) => act(() => rtos.resumeAll()),
    'xTaskCatchUpTicks(ticks)': ({ rtos }, ticks) => act(() => rtos.catchUpTicks(ticks.value)),
    'void vTaskSetTimeOutState(&timeout)': ({ rtos, runtime }, state) =>
      act(
        () => rtos.startTimeout(0),
        (timeout) => void runtime.timeouts.set(state, timeout),
      ),
    'xTaskCheckForTimeOut(&timeout, &ticksLeft)': checkForTimeout,
  }),
  ...family(['includeDelete'], {
    'void vTaskDelete(task)': (site, task) => act(() => site.taskOrSelf(task).delete()),
  }),
  ...family(['includeDelay'], {
    'void vTaskDelay(ticks)': ({ rtos }, ticks) => act(() => rtos.delay(ticks.value)),
  }),
  ...family(['includeDelayUntil'], {
    'xTaskDelayUntil(&previousWake, period)': periodic('delayUntil'),
    'void vTaskDelayUntil(&previousWake, period)': periodic('delayUntil'),
    'xTaskPeriodicDelay(&previousWake, period)': periodic('periodicDelay'),
  }),
  ...family(['includeAbortDelay'], {
    'xTaskAbortDelay(task)': (site, task) => act(() => site.task(task).abortDelay()),
  }),
  ...family(['includeSuspend'], {
    'void vTaskSuspend(task)': (site, task) => act(() => site.taskOrSelf(task).suspend()),
    'void vTaskResume(task)': (site, task) => act(() => site.task(task).resume()),
  }),
  ...family(['includeSuspend', 'includeResumeFromISR'], {
    'xTaskResumeFromISR(task)': (site, task) => act(() => site.task(task).resumeFromISR()),
  }),
  ...family(['includePrioritySet'], {
    'void vTaskPrioritySet(task, priority)': (site, task, priority) =>
      act(() => site.taskOrSelf(task).setPriority(priority.value)),
  }),
];
