// A scenario names its buffers, and one name may stand for several. Firmware gives real addresses, and there no two
// objects may share one. The addresses that the model makes up for designs never overlap.
import type { Address, Id, Region, RtosEvent } from '@rtos/core';
import { capitalised } from '../findings/words';
import type { ActorState, CallRecord } from '../state/actors';
import type { Detector, FindingLog, RunState } from './detect';

interface Tenant {
  readonly name: string;
  readonly label: string;
  readonly created: CallRecord;
  readonly address: Address;
  readonly stack: Region | undefined;
  readonly bufferName: string | undefined;
  /** There while the idle task or the timer task has yet to let go of it. */
  deleted?: CallRecord;
}

export function detectBufferInUse(state: RunState, log: FindingLog): Detector {
  /** Only what is not on the heap. */
  const tenants = new Map<Id, Tenant>();
  const bufferNames = new WeakMap<ActorState, string>();

  function admit(id: Id, noun: string, name: string, address: Address, stack?: Region): void {
    const bufferName = bufferNames.get(state.running);
    bufferNames.delete(state.running);
    if (state.heap.entries.has(address)) return;
    const tenant = {
      name,
      label: `${noun} "${name}"`,
      created: state.recordCall(),
      address,
      stack,
      bufferName,
    };
    for (const [otherId, other] of tenants) {
      const isSameName = bufferName !== undefined && other.bufferName === bufferName;
      if (isSameName ? other.deleted : sharesMemory(tenant, other)) {
        report(tenant, other);
        tenants.delete(otherId);
      }
    }
    // What lives in a function's frame is commonly left there without being deleted.
    if (stack !== undefined || !isOnAStack(address)) tenants.set(id, tenant);
  }

  function isOnAStack(address: Address): boolean {
    return [...state.tasks.values()].some(({ stack }) => stack && overlap(stack, { address, size: 1 }));
  }

  function report(tenant: Tenant, { name, label, created, deleted, stack }: Tenant): void {
    const keeper = stack ? 'idle task' : 'timer task';
    log.warn('buffer-in-use', `${tenant.name}\n${name}`, () => ({
      ...state.here(),
      message:
        `${capitalised(tenant.label)} was created in the buffer of ${name === tenant.name ? 'the earlier ' : ''}${label}, ` +
        (deleted
          ? `which is deleted but still on the kernel's lists until the ${keeper} lets go of it. On a device this corrupts those lists.`
          : 'which has not been deleted. On a device the two overwrite each other.'),
      fix: deleted
        ? stack
          ? 'Have another task delete it, which lets go at once, or wait until the idle task has run.'
          : 'Wait until the timer task has obeyed the delete, or keep the timer and change its period.'
        : 'Give each its own buffers, or delete the first before creating the second.',
      objects: [...new Set([tenant.name, name, tenant.bufferName ?? name])],
      cause: deleted?.asCauseWithCall('deleted it') ?? created.asCause(`created ${label}`),
    }));
  }

  function noteDeletion(id: Id): void {
    const tenant = tenants.get(id);
    if (tenant) tenant.deleted = state.recordCall();
  }

  function noteCommand({ object }: RtosEvent<'sent'>): void {
    const { call, callObject } = state.running;
    if (call === 'xTimerDelete' && state.object(object).isTimerQueue) noteDeletion(callObject);
  }

  return {
    on: {
      bufferNamed: ({ name }) => bufferNames.set(state.running, name),
      taskCreated: ({ task, name, address, stack }) => admit(task, 'task', name, address, stack),
      objectCreated: ({ object, kind, name, address, role }) => {
        if (role === undefined) admit(object, kind.replace('-', ' '), name, address);
      },
      taskDeleted: ({ task }) => noteDeletion(task),
      sent: noteCommand,
      taskRemoved: ({ task }) => tenants.delete(task),
      objectDeleted: ({ object }) => tenants.delete(object),
    },
    isNeeded: () => tenants.size > 0,
  };
}

function sharesMemory(one: Tenant, other: Tenant): boolean {
  return one.address === other.address || (!!one.stack && !!other.stack && overlap(one.stack, other.stack));
}

function overlap(one: Region, other: Region): boolean {
  return one.address < other.address + other.size && other.address < one.address + one.size;
}
