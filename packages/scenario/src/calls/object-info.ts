// What C can ask of any kind of object: the buffers that a static one was given, and its number for trace tools.
import { QUEUE_TYPES } from '@rtos/c-api';
import type { Address, SettingName } from '@rtos/core';
import type { Handle, ControlBlock, ObjectHandle } from '@rtos/scheduler';
import type { CallSite } from '../running/call-site';
import type { Variable } from '../running/variable';
import { act, type Binder, type CallDefinition, family } from './definition';

type Finder<Found> = (site: CallSite, handle: Variable) => Found;

const queueIn = (site: CallSite, handle: Variable): ReturnType<CallSite['views']>['queue'] =>
  site.views(handle).queue;
const groupIn = (site: CallSite, handle: Variable): ReturnType<CallSite['group']> => site.group(handle);
const timerIn = (site: CallSite, handle: Variable): ReturnType<CallSite['timer']> => site.timer(handle);
const bufferIn = (site: CallSite, handle: Variable): ReturnType<CallSite['buffer']> => site.buffer(handle);

/** The last output gets the control block, and any before it the storage. An object on the heap writes neither. */
function staticBuffers<Found extends Handle>(
  find: Finder<Found>,
  storageOf?: (found: Found, site: CallSite) => Address,
): Binder {
  return (site, handle, first, second = first) =>
    act(
      () => site.query('none', find(site, handle), (found) => found),
      (found) => {
        if (found.isStatic && storageOf) first.value = storageOf(found, site);
        if (found.isStatic) second.value = found.address;
        return found.isStatic;
      },
    );
}

function numberCalls(
  needs: SettingName[],
  getter: string,
  setter: string,
  find: Finder<ObjectHandle<ControlBlock>>,
): CallDefinition[] {
  return family([...needs, 'useTraceFacility'], {
    [`${getter}(handle)`]: (site, handle) =>
      act(() => {
        const allowsNull = getter === 'uxEventGroupGetNumber' && handle.value === 0;
        return site.query('none', allowsNull ? undefined : find(site, handle), (found) => found?.number ?? 0);
      }),
    [`void ${setter}(handle, number)`]: (site, handle, number) =>
      act(() => find(site, handle).setNumber(number.value)),
  });
}

export const OBJECT_INFO_CALLS: readonly CallDefinition[] = [
  ...family(['supportStaticAllocation'], {
    'xTaskGetStaticBuffers(task, &stack, &buffer)': staticBuffers(
      (site, task) => site.taskOrSelf(task),
      (task) => task.stackAddress,
    ),
    'xQueueGetStaticBuffers(queue, &storage?, &buffer)': staticBuffers(
      queueIn,
      // With no items to store, the pointer is the control block's own address, or NULL to mark a mutex.
      ({ address, itemSize, kind }, { rtos }) =>
        kind.endsWith('mutex') ? 0 : address + (itemSize > 0 ? rtos.kernel.sizes.queue : 0),
    ),
    'xSemaphoreGetStaticBuffer(semaphore, &buffer)': staticBuffers(queueIn),
  }),
  ...family(['useEventGroups', 'supportStaticAllocation'], {
    'xEventGroupGetStaticBuffer(group, &buffer)': staticBuffers(groupIn),
  }),
  ...family(['useTimers', 'supportStaticAllocation'], {
    'xTimerGetStaticBuffer(timer, &buffer)': staticBuffers(timerIn),
  }),
  ...family(['useStreamBuffers', 'supportStaticAllocation'], {
    'xStreamBufferGetStaticBuffers|xMessageBufferGetStaticBuffers(handle, &storage, &buffer)': staticBuffers(
      bufferIn,
      ({ address }, { rtos }) => address + rtos.kernel.sizes.streamBuffer,
    ),
  }),

  ...numberCalls([], 'uxQueueGetQueueNumber', 'vQueueSetQueueNumber', queueIn),
  ...numberCalls(['useEventGroups'], 'uxEventGroupGetNumber', 'vEventGroupSetNumber', groupIn),
  ...numberCalls(['useTimers'], 'uxTimerGetTimerNumber', 'vTimerSetTimerNumber', timerIn),
  ...numberCalls(
    ['useStreamBuffers'],
    'uxStreamBufferGetStreamBufferNumber',
    'vStreamBufferSetStreamBufferNumber',
    bufferIn,
  ),
  ...family(['useTraceFacility'], {
    'ucQueueGetQueueType(queue)': (site, queue) =>
      act(() => site.query('none', queueIn(site, queue), ({ kind }) => QUEUE_TYPES.indexOf(kind))),
  }),
  ...family(['useStreamBuffers', 'useTraceFacility'], {
    'ucStreamBufferGetStreamBufferType(buffer)': (site, buffer) =>
      act(() => site.query('none', site.buffer(buffer), ({ kind }) => kind === 'message-buffer')),
  }),
];
