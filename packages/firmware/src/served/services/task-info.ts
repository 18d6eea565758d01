import { SCHEDULER_STATES, TASK_STATES } from '@rtos/c-api';
import type { Address, Operation, Steps } from '@rtos/core';
import { invalidArgument, type Task, type TaskStatus } from '@rtos/scheduler';
import type { ServedRun } from '../served-run';
import { type Answer, getter, kernelGetter, type Service, type Services, staticBuffers } from '../service';
import { taskIn } from './tasks';

const [SUSPENDED, INVALID] = [3, 5];
/** `configSTATS_BUFFER_MAX_LENGTH`, for the forms that are not told the size of their buffer. */
export const UNLIMITED_TEXT_BYTES = 0xffff;

function idleTaskOf({ rtos, kernel }: ServedRun): Task {
  if (rtos.idleTask) return rtos.idleTask;
  throw invalidArgument(
    `${kernel.cpu.callName} was called before there is an idle task.`,
    'Make the call after the scheduler has started.',
  );
}

function writeStatus(
  run: ServedRun,
  address: Address,
  status: TaskStatus,
  changes: Record<string, number> = {},
): void {
  const { task, stackAddress } = status;
  const { taskStatus } = run.structs;
  run.pointers.checkTarget(address, taskStatus.sizeBytes);
  taskStatus.write(run.machine.memory, address, {
    xHandle: task.address,
    pcTaskName: run.tasks.nameAddressOf(task),
    xTaskNumber: status.number,
    eCurrentState: TASK_STATES.indexOf(status.state),
    uxCurrentPriority: status.priority,
    uxBasePriority: status.basePriority,
    ulRunTimeCounter: status.runCycles,
    pxStackBase: stackAddress,
    pxTopOfStack: run.pointers.read(task.address),
    pxEndOfStack: run.tasks.of(task.controlBlock).firstSp,
    usStackHighWaterMark: status.stackHighWaterMark,
    ...changes,
  });
}

function* getInfo(
  run: ServedRun,
  handle: Address,
  address: Address,
  measuresStack: number,
  givenState: number,
): Steps {
  const status = yield* run.rtos.status.of(run.taskOrSelf(handle));
  // A state that the caller gives is believed, except that a suspended task may really be waiting for ever.
  const isBelieved = givenState !== INVALID && givenState !== SUSPENDED && status.state !== 'running';
  writeStatus(run, address, status, {
    ...(isBelieved && { eCurrentState: givenState }),
    ...(measuresStack === 0 && { usStackHighWaterMark: 0 }),
  });
}

function* getSystemState(
  run: ServedRun,
  array: Address,
  length: number,
  totalRunTime: Address,
): Steps<number> {
  const { status, tasks } = run.rtos;
  if (length < tasks.length) return yield* run.query('critical', undefined, () => 0);
  const statuses = yield* status.all();
  const { taskStatus } = run.structs;
  statuses.forEach((each, index) => writeStatus(run, array + index * taskStatus.sizeBytes, each));
  const totalBytes = taskStatus.sizeOf('ulRunTimeCounter') ?? 4;
  if (totalRunTime !== 0) run.pointers.target(totalRunTime, totalBytes).fill(0);
  run.pointers.writeUnlessNull(totalRunTime, status.totalRunCycles, totalBytes === 2 ? 2 : 4);
  return statuses.length;
}

/** Reads the firmware's run-time counter, and then makes a call that uses it. */
export const withRunTime = (service: Service): Service =>
  function* (run, first, second, third, fourth): Steps<Answer> {
    yield* run.runTime.sample();
    return yield* service(run, first, second, third, fourth);
  };

export const table = (make: (run: ServedRun) => Operation<string>, fixedBytes?: number): Service =>
  withRunTime(function* (run, address, givenBytes): Steps {
    const text = new TextEncoder()
      .encode(yield* make(run))
      .subarray(0, Math.max(0, (fixedBytes ?? givenBytes) - 1));
    run.pointers.target(address, text.length + 1).set([...text, 0]);
  });

const currentTask = kernelGetter('none', ({ kernel }) => kernel.current?.address);
const idleTask = kernelGetter('none', idleTaskOf);
const highWaterMark = getter('none', taskIn, (task) => task.stackHighWaterMark);
const tag = (task: Task): number => Number(task.tag ?? 0);

export const taskName: Service = getter('none', taskIn, (task, run) => run.tasks.nameAddressOf(task));

export const TASK_INFO_SERVICES = {
  // A count of 16 bits is not read in one go on every port, so the kernel guards it.
  xTaskGetTickCount: (run) =>
    run.query(run.tickBytes === 2 ? 'critical' : 'none', undefined, () => run.rtos.tickCount),
  xTaskGetTickCountFromISR: kernelGetter('isr', ({ rtos }) => rtos.tickCount),
  xTaskGetSchedulerState: kernelGetter('none', ({ rtos }) => SCHEDULER_STATES.indexOf(rtos.schedulerState)),
  uxTaskGetNumberOfTasks: kernelGetter('none', ({ kernel }) => kernel.tasks.size),
  xTaskGetCurrentTaskHandle: currentTask,
  xTaskGetCurrentTaskHandleForCore: currentTask,
  xTaskGetIdleTaskHandle: idleTask,
  xTaskGetIdleTaskHandleForCore: idleTask,
  xTaskGetHandle: ({ rtos, pointers }, name) => rtos.status.find(pointers.text(name)),
  pcTaskGetName: taskName,
  *eTaskGetState(run, task) {
    return TASK_STATES.indexOf(yield* run.rtos.status.stateOf(run.task(task)));
  },
  uxTaskPriorityGet: getter('critical', taskIn, (task) => task.priority),
  uxTaskPriorityGetFromISR: getter('isr', taskIn, (task) => task.priority),
  uxTaskBasePriorityGet: getter('critical', taskIn, (task) => task.basePriority),
  uxTaskBasePriorityGetFromISR: getter('isr', taskIn, (task) => task.basePriority),
  uxTaskGetStackHighWaterMark: highWaterMark,
  uxTaskGetStackHighWaterMark2: highWaterMark,
  xTaskGetStaticBuffers: staticBuffers(taskIn, (task) => task.stackAddress),

  vTaskSetApplicationTaskTag: (run, task, value) => run.tasks.setTag(run.taskOrSelf(task), value),
  xTaskGetApplicationTaskTag: getter('critical', taskIn, tag),
  xTaskGetApplicationTaskTagFromISR: getter('none', taskIn, tag),
  *xTaskCallApplicationTaskHook(run, handle, parameter) {
    const task = run.taskOrSelf(handle);
    const hook = yield* run.query('none', task, () => tag(task));
    return hook !== 0 && (yield* run.callBack(hook, parameter));
  },
  vTaskSetThreadLocalStoragePointer: (run, task, index, value) =>
    run.taskOrSelf(task).setThreadLocal(index, value),
  pvTaskGetThreadLocalStoragePointer: getter('none', taskIn, (task, _, index) =>
    Number(task.threadLocals[index] ?? 0),
  ),
  uxTaskGetTaskNumber: (run, task) => run.query('none', undefined, () => task && run.task(task).number),
  vTaskSetTaskNumber: (run, task, number) =>
    task === 0 ? run.query('none', undefined, () => {}) : run.task(task).setNumber(number),

  vTaskGetInfo: withRunTime(getInfo),
  uxTaskGetSystemState: withRunTime(getSystemState),
  vTaskListTasks: table(({ rtos }) => rtos.status.taskList()),
  vTaskGetRunTimeStatistics: table(({ rtos }) => rtos.status.runTimeTable()),
  ulTaskGetRunTimeCounter: withRunTime(getter('critical', taskIn, (task) => task.runCycles)),
  ulTaskGetRunTimePercent: withRunTime((run, task) => run.rtos.status.runPercentOf(run.taskOrSelf(task))),
  ulTaskGetIdleRunTimeCounter: withRunTime(kernelGetter('critical', (run) => idleTaskOf(run).runCycles)),
  ulTaskGetIdleRunTimePercent: withRunTime(({ rtos }) => rtos.status.idlePercent()),
} satisfies Services;
