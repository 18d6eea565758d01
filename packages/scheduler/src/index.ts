// For designs.
export type { QueryGuard } from './api/getters';
export { HeapApi } from './api/heap-api';
export { type Hooks, SchedulerApi } from './api/scheduler-api';
export { StatusApi } from './api/status';
export type { TaskStatus } from './api/task-status';
export { Task } from './api/task';
export type { WakeTime } from './delays';
export { HOOKS } from './hooks';
export { Handle, type Storage } from './kernel-object';
export type { TaskOptions } from './task-options';
export {
  type Notification,
  NOTIFY_ACTIONS,
  type NotifyAction,
  type NotifyResult,
  type NotifyWaitOptions,
  type NotifyWaitResult,
} from './notifications';
export { Timeout } from './timeout';

// For packages that assemble a system or build kernel objects.
export { type CallKind, Continuation, type Outcome, type Procedure, stepsOf } from '@rtos/cpu';
export * from './deprecated';
export { codeOf, invalidArgument, wholeNumber } from './faults';
export { Kernel, type KernelAccess, type KernelOptions } from './kernel';
export { createTask } from './lifecycle';
export { awaitNotification, clearNotificationState, notify, notifyFromISR, slotOf } from './notifications';
export { creationName, ControlBlock, type ObjectOptions, place, type Placement } from './control-block';
export { ObjectHandle } from './object-handle';
export { disinheritAfterTimeout, inheritPriority, setEventItemValue, releaseMutex } from './priorities';
export { writeSavedContexts } from './stack-use';
export { type Daemon, kernelStorage } from './startup';
export { idsIn, type TaskList } from './state-lists';
export type { Tcb } from './tcb';
export { snapshotOf } from './task-state';
export { awaitWake, beginWait, setYieldPendingFor, unlistedWait, type WaitPoint, wakeFirst } from './waiting';
export type { Cost } from './costs/parts';
/** @internal */
export { checkTimeout, readTickCount, startTimeout } from './delays';
/** @internal */
export { resumeScheduler, switchAway, yieldNow } from './waiting';
/** @internal */
export type { FirmwareLink } from './firmware-link';
/** @internal */
export type { Slips } from './slips';
