export { Directory, Objects, type QueueViews, viewsOf } from './handles';
export { OUT_OF_MEMORY, PRIVILEGE_BIT, QUEUE_TYPES, SCHEDULER_STATES, TASK_STATES } from './results';
