// The kernel fills in a status in several critical sections, and interrupts can change a task between any two.
import type { Address, Cycles, Steps, TaskState } from '@rtos/core';
import type { Kernel } from '../kernel';
import { readState, stateOf } from '../task-state';
import type { Tcb } from '../tcb';
import { resumeScheduler } from '../waiting';
import { Task, totalRunCycles } from './task';

/** `TaskStatus_t` */
export interface TaskStatus {
  readonly task: Task;
  readonly name: string;
  /** `xTaskNumber`, which the kernel gave it at creation. */
  readonly number: number;
  readonly state: TaskState;
  readonly priority: number;
  /** 0 unless `useMutexes` is on. */
  readonly basePriority: number;
  /** 0 unless `generateRunTimeStats` is on. */
  readonly runCycles: Cycles;
  readonly stackAddress: Address;
  readonly stackHighWaterMark: number;
}

export interface SystemStatus {
  readonly statuses: TaskStatus[];
  readonly totalCycles: Cycles;
}

export function tasksInReportOrder({ lists }: Kernel): Tcb[] {
  return lists.inReportOrder().flatMap((list) => [...list]);
}

/** `uxTaskGetSystemState`. It reports nothing if there are more tasks than `room`. */
export function* readSystemState(kernel: Kernel, room: number): Steps<SystemStatus> {
  kernel.suspendAll();
  const statuses: TaskStatus[] = [];
  const fits = kernel.tasks.size <= room;
  if (fits) for (const tcb of tasksInReportOrder(kernel)) statuses.push(yield* readStatus(kernel, tcb, true));
  const totalCycles = fits ? totalRunCycles(kernel) : 0;
  yield* resumeScheduler(kernel);
  return { statuses, totalCycles };
}

/** `vTaskGetInfo`. `isListed` if the caller found the task on a list, and keeps the scheduler suspended. */
export function* readStatus(kernel: Kernel, tcb: Tcb, isListed: boolean): Steps<TaskStatus> {
  const { generateRunTimeStats, useMutexes } = kernel.settings;
  const task = Task.of(kernel, tcb);
  const { name, priority, stackAddress } = task;
  const basePriority = useMutexes ? task.basePriority : 0;
  const runCycles = generateRunTimeStats ? yield* readRunCycles(kernel, tcb) : 0;
  const state = yield* isListed ? readListedState(kernel, tcb) : readState(kernel, tcb);
  const { stackHighWaterMark } = task;
  kernel.charge(kernel.cost.stackWordScanned, stackHighWaterMark);
  if (kernel.spend(kernel.cost.uxTaskGetStackHighWaterMark)) yield;
  const number = tcb.creationNumber;
  return { task, name, number, state, priority, basePriority, runCycles, stackAddress, stackHighWaterMark };
}

/** `ulTaskGetRunTimeCounter` */
export function* readRunCycles(kernel: Kernel, tcb: Tcb): Steps<Cycles> {
  const cycles = kernel.critical(() => Task.of(kernel, tcb).runCycles, kernel.cost.criticalGetter);
  if (kernel.mustYield) yield;
  return cycles;
}

function* readListedState(kernel: Kernel, tcb: Tcb): Steps<TaskState> {
  if (tcb === kernel.current) return 'running';
  if (tcb.stateItem.container === kernel.lists.suspended) {
    kernel.suspendAll();
    yield* resumeScheduler(kernel);
  }
  const state = kernel.critical(() => stateOf(kernel, tcb));
  if (kernel.mustYield) yield;
  return state;
}
