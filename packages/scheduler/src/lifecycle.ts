import { type Address, type Body, cyclesIn, Fault, isFault, type RtosEvent, type Steps } from '@rtos/core';
import { Context } from '@rtos/cpu';
import { allocateStorage, freeStorage } from './allocation';
import { codeOf, wholeNumber } from './faults';
import type { Kernel } from './kernel';
import type { Storage } from './kernel-object';
import { checkPriority, setEventItemValue } from './priorities';
import { checkedRegions } from './regions';
import { regionAlignmentFor } from './static-memory';
import { overflow } from './stack-use';
import { giveWayIfCurrent, unlink } from './suspension';
import { Tcb } from './tcb';
import type { TaskOptions } from './task-options';
import { TaskStack } from './task-stack';

type Role = RtosEvent<'taskCreated'>['role'];

/** The model has no instructions, so each task is given a made-up place in code memory. */
const entryAddressOf = (id: number): Address => 0x1000 + (id % 0x380) * 0x40;

/** Gives a block whose address is 0 if there is no memory for it. */
export function* createTask(kernel: Kernel, given: TaskOptions, body: Body, role: Role): Steps<Tcb> {
  const { cpu, settings, layout, firmware } = kernel;
  const options =
    firmware && role !== 'application' ? yield* firmware.optionsOfKernelTask(role, given) : given;
  const { priority, stackDepth = settings.minimalStackSize, storage = 'heap', parameter = 0 } = options;
  const name = String(options.name).slice(0, settings.maxTaskNameLength - 1);
  const stackBytes = wholeNumber(cpu.callName, 'the stack depth', stackDepth) * layout.stackWordSize;
  const deadline = options.deadline === undefined ? undefined : cyclesIn(options.deadline, settings);
  const source = role === 'application' ? cpu.locate() : undefined;
  const regions = options.regions && checkedRegions(kernel, options.regions);
  const { buffers } = options;
  const [address, stackAddress] = buffers
    ? [
        buffers.controlBlock ??
          (yield* allocateStorage(kernel, storage, kernel.sizes.task, `task "${name}"`)),
        buffers.stack,
      ]
    : yield* (regions ? allocateRestricted : allocateTcbAndStack)(kernel, storage, name, stackBytes);

  const id = cpu.newId();
  const failure = address === 0 ? cpu.causeHere(`failed to get memory for task "${name}"`) : undefined;
  const context = new Context(id, 'task', name, source);
  const savedContext = kernel.processor.savedContext(entryAddressOf(id), parameter);
  const stack = new TaskStack({ address: stackAddress, size: stackBytes }, savedContext, layout);
  const task = new Tcb(
    { id, noun: 'task', name, address, storage, failure },
    context,
    stack,
    priority,
    settings.notificationEntries,
  );
  if (failure) return task;

  checkPriority(kernel, priority);
  if (stack.spareBytes < 0) yield* overflow(kernel, task);
  if (regions || buffers) task.stackStorage = 'static';
  if (options.prepare) yield* options.prepare(task);
  const isPrivileged = role !== 'application' || options.privileged === true;
  kernel.processor.protection?.addTask(id, { name, isPrivileged, stack, regions });
  context.code = codeStartedLate(context, body);
  setEventItemValue(kernel, task, priority);
  kernel.charge(kernel.cost.fillByte, stackBytes);
  kernel.charge(kernel.cost.nameLetter, name.length);
  if (kernel.spend(kernel.cost.createTask)) yield;

  kernel.enterCritical();
  const { current } = kernel;
  if (current === undefined || (kernel.phase !== 'started' && current.priority <= priority))
    kernel.current = task;
  task.creationNumber = ++kernel.taskGeneration;
  kernel.tasks.set(id, task);
  kernel.emit.taskCreated?.({
    type: 'taskCreated',
    at: kernel.now,
    task: id,
    name,
    address,
    role,
    priority,
    stack: stack.snapshot(),
    deadline,
    source,
  });
  kernel.makeReady(task, 'created');
  if (kernel.exitCritical(kernel.cost.addTask)) yield;
  if (kernel.outranksCurrent(task)) kernel.preempt();
  if (kernel.spend()) yield;
  return task;
}

/** A task cannot free the stack that it stands on, so one that deletes itself is left for the idle task. */
export function* deleteTask(kernel: Kernel, task: Tcb): Steps {
  kernel.enterCritical();
  unlink(kernel, task);
  kernel.taskGeneration++;
  task.deletion = kernel.cpu.causeHere(
    `deleted ${kernel.cpu.context === task.context ? 'itself' : task.label}`,
  );
  const deferred = kernel.phase === 'started' && task === kernel.current;
  if (deferred) kernel.lists.terminating.insertEnd(task.stateItem);
  kernel.emit.taskDeleted?.({ type: 'taskDeleted', at: kernel.now, task: task.id, deferred });
  if (!deferred) forget(kernel, task);
  if (kernel.exitCritical(deferred ? kernel.cost.deleteSelf : kernel.cost.deleteTask)) yield;
  if (!deferred) yield* freeMemory(kernel, task);
  giveWayIfCurrent(kernel, task);
}

export function* freeDeletedTasks(kernel: Kernel): Steps {
  const { terminating } = kernel.lists;
  for (let task = terminating.first; task !== undefined; task = terminating.first) {
    kernel.enterCritical();
    task.stateItem.remove();
    forget(kernel, task);
    if (kernel.exitCritical()) yield;
    yield* freeMemory(kernel, task);
  }
}

/** The body is first called when the task first runs, so that whatever it does counts as that task's doing. */
function codeStartedLate(context: Context, body: Body): Iterator<unknown> {
  return { next: () => (context.code = codeOf(body(), `task "${context.name}"`)[Symbol.iterator]()).next() };
}

/** The two are taken in the order that has the stack grow away from the control block. */
function* allocateTcbAndStack(
  kernel: Kernel,
  storage: Storage,
  name: string,
  stackBytes: number,
): Steps<[Address, Address]> {
  const tcb = { size: kernel.sizes.task, purpose: `task "${name}"` };
  const stack = { size: stackBytes, purpose: `stack of "${name}"` };
  const stackFirst = kernel.layout.stackGrowth === 'down';
  const [first, second] = stackFirst ? [stack, tcb] : [tcb, stack];
  const firstAddress = yield* allocateStorage(kernel, storage, first.size, first.purpose);
  const secondAddress =
    firstAddress && (yield* allocateStorage(kernel, storage, second.size, second.purpose));
  if (secondAddress !== 0) return stackFirst ? [secondAddress, firstAddress] : [firstAddress, secondAddress];
  yield* freeStorage(kernel, storage, { address: firstAddress, size: first.size });
  return [0, 0];
}

function* allocateRestricted(
  kernel: Kernel,
  storage: Storage,
  name: string,
  stackBytes: number,
): Steps<[Address, Address]> {
  const address = yield* allocateStorage(kernel, storage, kernel.sizes.task, `task "${name}"`);
  const { statics } = kernel.heap;
  return [
    address,
    address && statics.reserve(stackBytes, `stack of "${name}"`, regionAlignmentFor(stackBytes)),
  ];
}

function forget(kernel: Kernel, task: Tcb): void {
  task.deletedBy = task.deletion;
  // Dropped and not returned from, so that no `finally` block of the task runs.
  task.context.code = undefined;
  kernel.tasks.delete(task.id);
  kernel.processor.protection?.removeTask(task.id);
  kernel.emit.taskRemoved?.({ type: 'taskRemoved', at: kernel.now, task: task.id });
}

function* freeMemory(kernel: Kernel, task: Tcb): Steps {
  if (kernel.firmware) yield* kernel.firmware.retire(task);
  try {
    yield* freeStorage(kernel, task.stackStorage, task.stack);
  } catch (error) {
    // The idle task may be the one that frees, long after the call that is to blame.
    throw isFault(error)
      ? new Fault(error.code, { cause: task.deletion, source: task.deletion?.source, ...error.explanation })
      : error;
  }
  yield* freeStorage(kernel, task.storage, { address: task.address, size: kernel.sizes.task });
}
