import { Fault, type Id, NO_ID, type Steps, type Ticks, type WaitReason, type WakeCause } from '@rtos/core';
import { type Outcome, stepsOf } from '@rtos/cpu';
import type { Kernel } from './kernel';
import { successorOf, type TaskList } from './state-lists';
import type { Tcb } from './tcb';

/** One thing that tasks can wait for. Make it once, with the object. */
export interface WaitPoint {
  readonly reason: WaitReason;
  readonly object: Id;
  /** The list that waiters join, if there is one: the most urgent first, or else in order of arrival. */
  readonly list: TaskList | undefined;
  readonly byPriority: boolean;
}

/** A wait point with no list: only time, or a wake-up aimed at the task itself, ends the wait. */
export function unlistedWait(reason: WaitReason, object: Id = NO_ID): WaitPoint {
  return { reason, object, list: undefined, byPriority: false };
}

/**
 * Takes the current task off its ready list for `ticks`, which with `mayWaitForever` can mean no limit. It goes on
 * running until it is switched out. Call it with the scheduler suspended.
 */
export function beginWait(kernel: Kernel, point: WaitPoint, ticks: Ticks, mayWaitForever: boolean): void {
  const task = blockableTask(kernel, point);
  const { lists } = kernel;
  const { stateItem, waitItem } = task;
  if (point.byPriority) point.list?.insert(waitItem);
  else point.list?.insertEnd(waitItem);
  task.delayAborted = false;
  task.waitReason = point.reason;
  task.waitObject = point.object;

  stateItem.remove();
  const forever = mayWaitForever && ticks === kernel.ticks.max && kernel.settings.includeSuspend;
  const wakeTick = forever ? undefined : kernel.ticks.wrap(kernel.ticks.count + ticks);
  const wraps = wakeTick !== undefined && wakeTick < kernel.ticks.count;
  if (wakeTick === undefined) lists.suspended.insertEnd(stateItem);
  else (wraps ? lists.overflow : lists.delayed).insert(stateItem, wakeTick);

  if (kernel.takesTime) chargeWait(kernel, task, point, forever);

  kernel.emit.taskBlocked?.({
    type: 'taskBlocked',
    at: kernel.now,
    task: task.id,
    reason: point.reason,
    object: point.object,
    list: forever ? 'suspended' : wraps ? 'overflow' : 'delayed',
    before: successorOf(stateItem),
    wakeTick,
    beforeWaiter: point.list && successorOf(waitItem),
  });
}

/** Resumes the scheduler after `beginWait`, and comes back when the task next runs. */
export function* awaitWake(kernel: Kernel): Steps {
  yield* stepsOf(switchAway(kernel, undefined));
  if (kernel.mustYield) yield;
}

/** @internal The same as the last thing that a call does, which spares it a generator unless something gets in. */
export function switchAway<Result>(kernel: Kernel, result: Result): Outcome<Result> {
  if (kernel.spend()) return switchAwayAfterYield(kernel, result);
  if (kernel.resumeAll()) return result;
  if (kernel.mustYield) return yieldTwice(kernel, result);
  yieldNow(kernel);
  return result;
}

function* switchAwayAfterYield<Result>(kernel: Kernel, result: Result): Steps<Result> {
  if (!(yield* resumeScheduler(kernel))) yieldNow(kernel);
  return result;
}

/** Whatever gets in first may switch tasks, and the task yields once more all the same. */
function* yieldTwice<Result>(kernel: Kernel, result: Result): Steps<Result> {
  yield;
  yieldNow(kernel);
  return result;
}

/** @internal Resumes the scheduler, once the time of what was done meanwhile has been spent. True if that led to a switch. */
export function* resumeScheduler(kernel: Kernel): Steps<boolean> {
  if (kernel.spend()) yield;
  const switched = kernel.resumeAll();
  if (kernel.mustYield) yield;
  return switched;
}

/** @internal `portYIELD`. True if the caller must `yield`, which it need not under a mask. */
export function yieldNow(kernel: Kernel): boolean {
  kernel.requestSwitch();
  return kernel.spend(kernel.cost.yield);
}

/** Readies a task or, while the scheduler is suspended, leaves it on the pending-ready list. */
export function readyOrPend(kernel: Kernel, task: Tcb, cause: WakeCause): void {
  if (kernel.suspension === 0) return kernel.makeReady(task, cause);
  kernel.charge(kernel.cost.leaveEventList);
  task.waitItem.remove();
  task.wakeCause = cause;
  kernel.lists.pendingReady.insertEnd(task.waitItem);
  kernel.emit.taskWakePending?.({ type: 'taskWakePending', at: kernel.now, task: task.id, cause });
}

/** Notes that a switch is owed if a woken task outranks the current one, and says whether it does. */
export function setYieldPendingFor(kernel: Kernel, task: Tcb): boolean {
  if (!kernel.outranksCurrent(task)) return false;
  kernel.charge(kernel.cost.yieldPending);
  kernel.yieldPending = true;
  return true;
}

/** Wakes the first task on a wait list, if there is one. True if it outranks the current task. */
export function wakeFirst(kernel: Kernel, list: TaskList): boolean {
  const task = list.first;
  if (task === undefined) return false;
  kernel.charge(kernel.cost.wakeFirst);
  readyOrPend(kernel, task, 'signalled');
  return setYieldPendingFor(kernel, task);
}

function chargeWait(kernel: Kernel, task: Tcb, point: WaitPoint, forever: boolean): void {
  const { cost } = kernel;
  kernel.charge(cost.beginWait);
  if (point.byPriority) kernel.charge(cost.joinEventList);
  if (!forever) kernel.charge(cost.joinDelayedList);
  const passed = (point.byPriority ? task.waitItem.position : 0) + (forever ? 0 : task.stateItem.position);
  kernel.charge(cost.itemPassed, passed);
}

function blockableTask(kernel: Kernel, point: WaitPoint): Tcb {
  const { cpu } = kernel;
  if (kernel.phase !== 'started') {
    throw new Fault('block-while-suspended', {
      message: `${cpu.callName} has to wait, but the scheduler is not running, so there is no task to block and no tick to wake it.`,
      fix: 'Make the call from a task or, where the call takes a wait, give it 0.',
    });
  }
  const task = kernel.running;
  if (task === kernel.idle && cpu.context.kind === 'task') {
    throw new Fault('idle-blocks', {
      message: `${cpu.callName} made the idle task wait. It must always be ready, or the scheduler may have nothing to run.`,
      fix: 'Use only calls that do not wait in the idle hook, or move the work to a task of its own.',
    });
  }
  if (point.list !== undefined && task.waitItem.container !== undefined) throw waitsTwice(kernel, task);
  return task;
}

/** A task that could not be switched out tries again. The real kernel links its list item to itself, and hangs. */
function waitsTwice({ cpu }: Kernel, task: Tcb): Fault {
  const objects = [task.name];
  if (cpu.context.kind === 'interrupt') {
    return new Fault('task-call-in-isr', {
      message: `${cpu.callName} has to wait, and an interrupt cannot. It blocked the interrupted ${task.label} instead, and on a device it now spins for ever.`,
      fix: 'Use the FromISR form of the call.',
      objects,
    });
  }
  return new Fault('time-stands-still', {
    message: `${cpu.callName} has to wait, but interrupts are masked, so ${task.label} cannot be switched out and no tick can end the wait. On a device it spins for ever.`,
    fix: 'Leave the critical section before a call that may wait, or give it a wait of 0.',
    objects,
  });
}
