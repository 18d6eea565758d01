import type { Services } from '../service';
import type { ServedFile } from '../served-file';
import { BUFFER_SERVICES } from './buffers';
import { CO_ROUTINE_SERVICES } from './co-routines';
import { EVENT_GROUP_SERVICES } from './event-groups';
import { HEAP_SERVICES } from './heap';
import { NOTIFICATION_SERVICES } from './notifications';
import { OLDER_SERVICES, UNINDEXED_NOTIFICATIONS } from './older';
import { PROTECTION_SERVICES } from './protection';
import { QUEUE_CREATION_SERVICES } from './queue-creation';
import { QUEUE_SERVICES } from './queues';
import { TASK_INFO_SERVICES } from './task-info';
import { TASK_SERVICES } from './tasks';
import { TIMER_SERVICES } from './timers';

const V10_4 = 100400;
/** The words of arguments that `xTaskGenericNotify` has without an index, and its `FromISR` form one more. */
const UNINDEXED_ARGUMENTS = 4;

/** V11.3.0's functions, all but `xTaskIncrementTick`, which is the tick's. */
export const SERVICES: Services = {
  ...TASK_SERVICES,
  ...TASK_INFO_SERVICES,
  ...NOTIFICATION_SERVICES,
  ...QUEUE_CREATION_SERVICES,
  ...QUEUE_SERVICES,
  ...TIMER_SERVICES,
  ...EVENT_GROUP_SERVICES,
  ...BUFFER_SERVICES,
  ...CO_ROUTINE_SERVICES,
  ...HEAP_SERVICES,
  ...PROTECTION_SERVICES,
};

/** A version's macro can lie, so the function's own parameters count first. */
function hasUnindexedNotifications({ image, version }: ServedFile): boolean {
  const countOf = (name: string): number | undefined =>
    image.elf.debug.functionNamed(name)?.parameters.length || undefined;
  const inTask =
    image.addressOf('xTaskGenericNotify') === undefined ? undefined : countOf('xTaskGenericNotify');
  const inInterrupt =
    image.addressOf('xTaskGenericNotifyFromISR') === undefined
      ? undefined
      : countOf('xTaskGenericNotifyFromISR');
  const count = inTask ?? (inInterrupt === undefined ? undefined : inInterrupt - 1);
  return count === undefined ? version < V10_4 : count === UNINDEXED_ARGUMENTS;
}

export function servicesFor(file: ServedFile): Services {
  if (!file.description.holdsKernel) return SERVICES;
  return { ...SERVICES, ...OLDER_SERVICES, ...(hasUnindexedNotifications(file) && UNINDEXED_NOTIFICATIONS) };
}
