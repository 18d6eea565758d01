import { type Body, NO_ID, type Steps, type Ticks } from '@rtos/core';
import { List } from '@rtos/list';
import { type QueueControlBlock, receive } from '@rtos/queue';
import {
  awaitWake,
  beginWait,
  codeOf,
  createTask,
  type Kernel,
  kernelStorage,
  readTickCount,
  resumeScheduler,
  stepsOf,
  type Tcb,
  type WaitPoint,
} from '@rtos/scheduler';
import { type Command, CommandQueue } from './commands';
import { checkPeriod, type TimerControlBlock } from './timer-control-block';

/** Creates the timer task as the scheduler starts. Gives nothing if there is no memory for it or its queue. */
export function* startTimerTask(kernel: Kernel): Steps<Tcb | undefined> {
  const commands = kernel.service(CommandQueue);
  yield* commands.open();
  const { queue } = commands;
  if (queue === undefined) return undefined;
  const { timerTaskPriority: priority, timerTaskStackDepth: stackDepth } = kernel.settings;
  const options = { name: 'Tmr Svc', priority, stackDepth, storage: kernelStorage(kernel) };
  const task = yield* createTask(kernel, options, () => new TimerTask(kernel, queue).run(), 'timers');
  return task.address === 0 ? undefined : task;
}

/** The only code that touches the lists of running timers, which is why they need no locking. */
class TimerTask {
  /** By expiry tick. Timers that expire after the tick count has wrapped are on `overflow`. */
  private active = new List<TimerControlBlock>();
  private overflow = new List<TimerControlBlock>();
  private lastSeenTick: Ticks = 0;
  private readonly commandWait: WaitPoint;

  constructor(
    private readonly kernel: Kernel,
    private readonly queue: QueueControlBlock<Command>,
  ) {
    this.commandWait = { reason: 'timers', object: queue.id, list: queue.receivers, byPriority: false };
  }

  *run(): Steps {
    const { kernel, queue } = this;
    if (kernel.hooks.daemonStartup) yield* this.callBack(kernel.hooks.daemonStartup);
    for (;;) {
      yield* this.expireOneOrWait();
      for (;;) {
        const command = yield* stepsOf(receive(queue, 0));
        if (kernel.mustYield) yield;
        if (command === undefined) break;
        yield* this.obey(command);
        if (kernel.spend()) yield;
      }
    }
  }

  private *expireOneOrWait(): Steps {
    const { kernel } = this;
    const next = this.active.first;
    kernel.suspendAll();
    kernel.charge(kernel.cost.timerLoop);
    const now = yield* readTickCount(kernel);
    const wrapped = yield* this.keepUpWith(now);
    if (wrapped || (next && next.item.value <= now)) {
      yield* resumeScheduler(kernel);
      if (next && !wrapped) yield* this.expire(next, now);
      return;
    }
    kernel.enterCritical();
    this.queue.lock();
    if (kernel.exitCritical(kernel.cost.timerWait)) yield;
    if (this.queue.count === 0) {
      // With only overflowing timers, it wakes at tick 0 to change the lists over.
      const forever = !next && this.overflow.length === 0;
      const ticks = forever ? kernel.ticks.max : kernel.ticks.wrap((next?.item.value ?? 0) - now);
      beginWait(kernel, this.commandWait, ticks, forever);
      if (kernel.spend()) yield;
    }
    kernel.critical(() => this.queue.unlock(), kernel.cost.queueUnlock);
    yield* awaitWake(kernel);
  }

  /** If the count has wrapped, whatever is left on the active list is overdue. True if it had. */
  private *keepUpWith(now: Ticks): Steps<boolean> {
    const wrapped = now < this.lastSeenTick;
    if (wrapped) {
      for (let timer = this.active.first; timer; timer = this.active.first)
        yield* this.expire(timer, this.kernel.ticks.max);
      [this.active, this.overflow] = [this.overflow, this.active];
    }
    this.lastSeenTick = now;
    return wrapped;
  }

  private *obey(command: Command): Steps {
    const { kernel } = this;
    if (kernel.spend(command.kind === 'call' ? kernel.cost.timerPendedCall : kernel.cost.timerObey)) yield;
    if (command.kind === 'call') return yield* this.callBack(command.body);
    const { timer } = command;
    timer.assertExists(`A queued "${command.kind}" command`);
    timer.item.remove();
    const now = yield* readTickCount(kernel);
    yield* this.keepUpWith(now);
    timer.setActive(command.kind === 'start' || command.kind === 'change-period');
    if (command.kind === 'delete') yield* timer.destroy();
    else if (command.kind === 'change-period') {
      timer.period = checkPeriod(timer.name, command.period);
      this.schedule(timer, now, now);
    } else if (command.kind === 'start' && !this.schedule(timer, command.issuedAt, now))
      yield* this.expire(timer, now);
  }

  /** Runs the callback once for each period that has gone by, and leaves an auto-reload timer running. */
  private *expire(timer: TimerControlBlock, now: Ticks): Steps {
    timer.item.remove();
    this.kernel.charge(this.kernel.cost.timerExpire);
    let dueTick: Ticks = timer.item.value;
    if (!timer.autoReload) timer.setActive(false);
    else {
      for (; !this.schedule(timer, dueTick, now); dueTick = timer.item.value)
        yield* this.callBack(timer.callback, timer, dueTick);
    }
    yield* this.callBack(timer.callback, timer, dueTick);
  }

  /** Sets the timer to expire a period after `from`. False if that time has passed, so that it is on no list. */
  private schedule(timer: TimerControlBlock, from: Ticks, now: Ticks): boolean {
    const { kernel } = this;
    const { ticks, cost } = kernel;
    const expiry = (timer.item.value = ticks.wrap(from + timer.period));
    if (ticks.wrap(now - from) >= timer.period) return false;
    (expiry > now ? this.active : this.overflow).insert(timer.item);
    kernel.charge(cost.timerSchedule);
    if (kernel.takesTime) kernel.charge(cost.itemPassed, timer.item.position);
    return true;
  }

  private *callBack(body: Body, timer?: TimerControlBlock, dueTick?: Ticks): Steps {
    const { kernel } = this;
    if (kernel.spend()) yield;
    const object = timer?.id ?? NO_ID;
    const timerId = typeof timer?.tag === 'number' ? timer.tag : undefined;
    kernel.emit.callbackStarted?.({ type: 'callbackStarted', at: kernel.now, object, dueTick, timerId });
    yield* codeOf(body(), 'a callback of the timer task');
    kernel.cpu.context.line = undefined;
    kernel.emit.callbackEnded?.({ type: 'callbackEnded', at: kernel.now, object });
  }
}
