import type { ObjectKind, TaskState } from '@rtos/core';

/** `errCOULD_NOT_ALLOCATE_REQUIRED_MEMORY`, which is -1. */
export const OUT_OF_MEMORY = 0xffffffff;

/** `portPRIVILEGE_BIT`, in the priority of a new task. */
export const PRIVILEGE_BIT = 0x8000_0000;

/** By the numbers of `eTaskState`. */
export const TASK_STATES: readonly TaskState[] = ['running', 'ready', 'blocked', 'suspended', 'deleted'];

/** By the results of `xTaskGetSchedulerState`. */
export const SCHEDULER_STATES: readonly string[] = ['suspended', 'not-started', 'running'];

/** By the numbers of `ucQueueGetQueueType`. */
export const QUEUE_TYPES: readonly ObjectKind[] = [
  'queue',
  'mutex',
  'counting-semaphore',
  'binary-semaphore',
  'recursive-mutex',
  'queue-set',
];
