// Most settings add a member to a control block, which the debug information of any build describes.
import type { DataType } from '@rtos/elf';
import type { Evidence } from './from-symbols';
import type { KernelFile, KernelStruct } from './kernel-file';
import { type Found, found } from './origin';

export function evidenceFromTypes(file: KernelFile): Evidence {
  const read = (
    which: KernelStruct,
    member: string,
    valueOf: (type: DataType | undefined) => number | undefined,
  ): Found<number> | undefined => {
    const members = file.members(which);
    const value = members && valueOf(members.get(member));
    const name = `${file.struct(which)?.name.replace('struct ', '')}.${member}`;
    return value === undefined ? undefined : found(value, 'type', members?.has(member) ? name : `no ${name}`);
  };
  const has = (which: KernelStruct, member: string): Found<number> | undefined =>
    read(which, member, (type) => Number(type !== undefined));
  const list = file.elf.debug.typeNamed('xLIST')?.members;
  const listEnd = list?.find(({ name }) => name === 'xListEnd')?.type;

  return {
    maxTaskNameLength: read('task', 'pcTaskName', (type) => type?.length),
    useTraceFacility: has('task', 'uxTCBNumber'),
    useMutexes: has('task', 'uxBasePriority'),
    useApplicationTaskTag: has('task', 'pxTaskTag'),
    generateRunTimeStats: has('task', 'ulRunTimeCounter'),
    recordStackHighAddress: has('task', 'pxEndOfStack'),
    includeAbortDelay: has('task', 'ucDelayAborted'),
    usePosixErrno: has('task', 'iTaskErrno'),
    useTaskNotifications: has('task', 'ulNotifiedValue'),
    notificationEntries: read('task', 'ulNotifiedValue', (type) => type && (type.length ?? 1)),
    threadLocalPointers: read('task', 'pvThreadLocalStoragePointers', (type) => type?.length ?? 0),
    useQueueSets: has('queue', 'pxQueueSetContainer'),
    useStreamBufferCallbacks: has('streamBuffer', 'pxSendCompletedCallback'),
    includePendFunctionCall: read(
      'timerCommand',
      'u',
      (type) => type?.members && Number(type.members.some(({ name }) => name === 'xCallbackParameters')),
    ),
    useListIntegrityBytes: list && found(Number(list[0]?.name === 'xListIntegrityValue1'), 'type', 'List_t'),
    useMiniListItem:
      listEnd &&
      found(Number(!listEnd.members?.some(({ name }) => name === 'pvOwner')), 'type', 'List_t.xListEnd'),
  };
}
