import { createEventGroup } from '@rtos/event-groups';
import type { QueryGuard } from '@rtos/scheduler';
import { act, type Binder, type CallDefinition, family, fromISR } from './definition';

const create: Binder = (site) =>
  act(
    () => createEventGroup(site.rtos, site.creation),
    (group) => site.objects.groups.add(group.address, group, site.targetName ?? ''),
  );

const bitsOf =
  (guard: QueryGuard): Binder =>
  (site, group) =>
    act(() => site.query(guard, site.group(group), ({ bits }) => bits));

export const EVENT_GROUP_CALLS: readonly CallDefinition[] = [
  ...family(['useEventGroups'], {
    'xEventGroupCreate()': create,
    'xEventGroupCreateStatic(*buffer)': create,
    'void vEventGroupDelete(group)': (site, group) => act(() => site.group(group).delete()),
    'xEventGroupSetBits(group, bits)': (site, group, bits) => act(() => site.group(group).set(bits.value)),
    'xEventGroupClearBits(group, bits)': (site, group, bits) =>
      act(() => site.group(group).clear(bits.value)),
    'xEventGroupGetBits(group)': bitsOf('critical'),
    'xEventGroupGetBitsFromISR(group)': bitsOf('none'),
    'xEventGroupWaitBits(group, bits, clear, all, wait)': (site, group, bits, clear, all, wait) =>
      act(() =>
        site.group(group).wait(bits.value, wait.value, { clear: clear.value !== 0, all: all.value !== 0 }),
      ),
    'xEventGroupSync(group, own, all, wait)': (site, group, own, all, wait) =>
      act(() => site.group(group).sync(own.value, all.value, wait.value)),
  }),
  ...family(['useEventGroups', 'useTimers', 'includePendFunctionCall'], {
    'xEventGroupSetBitsFromISR(group, bits, &woken?)': (site, group, bits, woken) =>
      fromISR(woken, () => site.group(group).setFromISR(bits.value)),
    'xEventGroupClearBitsFromISR(group, bits)': (site, group, bits) =>
      act(
        () => site.group(group).clearFromISR(bits.value),
        ({ ok }) => ok,
      ),
  }),
];
