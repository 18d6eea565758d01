import { BUFFER_CALLS } from './buffers';
import { CO_ROUTINE_CALLS } from './co-routines';
import type { CallDefinition } from './definition';
import { EVENT_GROUP_CALLS } from './event-groups';
import { HEAP_CALLS } from './heap';
import { MARK_CALLS } from './marks';
import { NOTIFICATION_CALLS } from './notifications';
import { OBJECT_INFO_CALLS } from './object-info';
import { PROCESSOR_CALLS } from './processor';
import { PROTECTION_CALLS } from './protection';
import { QUEUE_CALLS } from './queues';
import { SEMAPHORE_CALLS } from './semaphores';
import { TASK_INFO_CALLS } from './task-info';
import { TASK_CALLS } from './tasks';
import { TIMER_CALLS } from './timers';

/** Every call that a scenario can make, by its C name. */
export const CALLS: ReadonlyMap<string, CallDefinition> = new Map(
  [
    ...PROCESSOR_CALLS,
    ...TASK_CALLS,
    ...TASK_INFO_CALLS,
    ...NOTIFICATION_CALLS,
    ...QUEUE_CALLS,
    ...SEMAPHORE_CALLS,
    ...EVENT_GROUP_CALLS,
    ...TIMER_CALLS,
    ...BUFFER_CALLS,
    ...OBJECT_INFO_CALLS,
    ...CO_ROUTINE_CALLS,
    ...HEAP_CALLS,
    ...MARK_CALLS,
    ...PROTECTION_CALLS,
  ].map((definition) => [definition.name, definition]),
);

/** Every call as a user writes it, such as `xQueueReceive(queue, &item, wait)`, for an editor to complete. */
export function callSignatures(): string[] {
  return [...CALLS.values()].map(({ signature }) => signature);
}
