import type { Address, Steps } from '@rtos/core';
import { createEventGroup, type EventGroup } from '@rtos/event-groups';
import type { ServedRun } from '../served-run';
import { fromISR, getter, type Service, type Services, staticBuffers } from '../service';

const groupIn = (run: ServedRun, handle: Address): EventGroup => run.find(run.objects.groups, handle);

function* create(run: ServedRun, buffer?: Address): Steps<Address> {
  const group = yield* createEventGroup(run.rtos, run.creation(run.kernel.sizes.eventGroup, buffer));
  return run.objects.groups.add(group.address, group, '');
}

const set: Service = (run, group, bits) => groupIn(run, group).set(bits);
const clear: Service = (run, group, bits) => groupIn(run, group).clear(bits);

export const EVENT_GROUP_SERVICES: Services = {
  xEventGroupCreate: (run) => create(run),
  xEventGroupCreateStatic: create,
  vEventGroupDelete: (run, group) => groupIn(run, group).delete(),
  xEventGroupSetBits: set,
  xEventGroupClearBits: clear,
  xEventGroupWaitBits: (run, group, bits, clears, needsAll, ticks) =>
    groupIn(run, group).wait(bits, ticks, { all: needsAll !== 0, clear: clears !== 0 }),
  xEventGroupSync: (run, group, own, all, ticks) => groupIn(run, group).sync(own, all, ticks),
  xEventGroupSetBitsFromISR: (run, group, bits, woken) =>
    fromISR(run, woken, groupIn(run, group).setFromISR(bits)),
  xEventGroupClearBitsFromISR: (run, group, bits) => fromISR(run, 0, groupIn(run, group).clearFromISR(bits)),
  // Without the trace facility, the real headers make those two into pended calls of these.
  vEventGroupSetBitsCallback: set,
  vEventGroupClearBitsCallback: clear,
  xEventGroupGetBitsFromISR: getter('none', groupIn, ({ bits }) => bits),
  xEventGroupGetStaticBuffer: staticBuffers(groupIn),
  uxEventGroupGetNumber: (run, group) =>
    run.query('none', undefined, () => group && groupIn(run, group).number),
  vEventGroupSetNumber: (run, group, number) => groupIn(run, group).setNumber(number),
};
