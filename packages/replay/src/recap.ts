// A state is saved as the few events that lead straight to it. So a checkpoint, and a trace that starts in mid-run,
// need no format of their own, and whatever understands events understands them.
import { type Id, MAIN_ID, NO_ID, type RtosEvent } from '@rtos/core';
import type { Model } from './model';

type Events = Generator<RtosEvent, void>;

export function* recapOf(model: Model): Events {
  const { at, tickCount, pendedTicks, phase, thread } = model;
  yield { ...model.reset, at };
  if (model.firmware) yield { ...model.firmware, at };
  // First, because a count of 0 swaps the delayed lists.
  yield { type: 'tick', at, tickCount, pendedTicks };
  yield* lines(model);
  yield* heap(model);
  yield* objects(model);
  yield* tasks(model);
  yield* waitLists(model);
  yield* stateLists(model);
  yield* deletions(model);
  if (phase !== 'not-started') yield { type: 'schedulerStarted', at };
  if (phase === 'ended') yield { type: 'schedulerEnded', at };
  if (thread !== MAIN_ID) yield { type: 'taskSwitched', at, task: thread };
  yield { type: 'suspensionChanged', at, depth: model.schedulerSuspension };
  yield { type: 'maskChanged', at, ...model.mask };
  for (const interrupt of model.handlers) yield { type: 'interruptEntered', at, interrupt };
  for (const [interrupt, { pending }] of model.interrupts) {
    if (pending) yield { type: 'interruptPended', at, interrupt };
  }
}

/** Drops the deleted tasks and objects that nothing names any more, which would otherwise pile up in a long run. */
export function forgetTheGone({ tasks, objects, heap }: Model): void {
  const named = new Set<Id | undefined>();
  for (const { by } of heap?.allocations.values() ?? []) named.add(by);
  for (const { holder } of objects.values()) named.add(holder);
  for (const { blocking } of tasks.records.values()) named.add(blocking?.object);
  for (const [id, { removed }] of tasks.records) if (removed && !named.has(id)) tasks.records.delete(id);
  for (const [id, { deleted }] of objects) if (deleted && !named.has(id)) objects.delete(id);
}

function* lines({ at, interrupts }: Model): Events {
  for (const [interrupt, { connection, attachment, enabled, priority }] of interrupts) {
    yield { ...connection, at, priority };
    if (attachment) yield { ...attachment, at };
    if (!enabled) yield { type: 'interruptConfigured', at, interrupt, enabled, priority };
  }
}

function* heap({ at, heap }: Model): Events {
  if (!heap) return;
  const { creation, allocations, freeBlocks } = heap;
  yield { ...creation, at, freeBlocks };
  for (const allocation of allocations.values()) yield { type: 'allocated', at, allocation, freeBlocks };
}

function* objects({ at, objects }: Model): Events {
  for (const [object, { creation, level, items, holder, lock }] of objects) {
    yield { ...creation, at, level };
    for (const item of items) yield { type: 'sent', at, object, level, position: 'back', item };
    if (holder !== NO_ID) yield { type: 'holderChanged', at, object, holder };
    if (lock) yield { type: 'lockChanged', at, object, locked: true, ...lock };
  }
}

function* tasks({ at, tasks }: Model): Events {
  for (const [task, { creation, stack, priority, basePriority }] of tasks.records) {
    yield { ...creation, at, stack, priority: basePriority };
    if (priority === basePriority) continue;
    yield { type: 'priorityChanged', at, task, priority, basePriority, cause: 'inherited' };
  }
}

/** Blocks each waiter once to put the wait lists in order. `stateLists` does it again for the other order. */
function* waitLists({ at, tasks, objects }: Model): Events {
  for (const [object, { senders, receivers }] of objects) {
    for (const waiters of [senders, receivers]) {
      for (const task of waiters.ids()) {
        const blocking = tasks.find(task)?.blocking;
        if (!blocking) continue;
        const reason = waiters === senders ? 'send' : blocking.reason === 'bits' ? 'bits' : 'receive';
        yield { ...blocking, at, reason, object, before: NO_ID, beforeWaiter: NO_ID };
      }
    }
  }
}

function* stateLists({ at, tasks }: Model): Events {
  const lists = tasks.lists();
  for (const task of lists.ready.flat())
    yield { type: 'taskReady', at, task, cause: 'created', before: NO_ID };
  for (const list of ['delayed', 'overflow', 'suspended'] as const) {
    for (const task of lists[list]) {
      const blocking = tasks.find(task)?.blocking;
      if (blocking) yield { ...blocking, at, list, before: NO_ID, beforeWaiter: undefined };
      else yield { type: 'taskSuspended', at, task };
    }
  }
  for (const task of lists.terminating) yield { type: 'taskDeleted', at, task, deferred: true };
  for (const task of lists.pendingReady) yield { type: 'taskWakePending', at, task, cause: 'signalled' };
}

function* deletions({ at, tasks, objects }: Model): Events {
  for (const [task, { deleted, removed, stateLink }] of tasks.records) {
    if (deleted && !stateLink.chain) yield { type: 'taskDeleted', at, task, deferred: false };
    if (removed) yield { type: 'taskRemoved', at, task };
  }
  for (const [object, { deleted }] of objects) if (deleted) yield { type: 'objectDeleted', at, object };
}
