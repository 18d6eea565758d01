import {
  type CallScope,
  type Cycles,
  type Emitters,
  Fault,
  type HeapScheme,
  type Id,
  type Layout,
  type ObjectSizes,
  objectSizes,
  type ObjectSnapshot,
  type Operation,
  type Processor,
  type SettingName,
  type Settings,
  type Steps,
  type Ticks,
  type Variation,
  type WakeCause,
} from '@rtos/core';
import { Cpu, type CpuOptions, type KernelLink, type Outcome, type Subject } from '@rtos/cpu';
import { blockWhileSuspended, invalidArgument, turnedOff, wholeNumber } from './faults';
import type { KernelHooks } from './hooks';
import { KernelHeap } from './kernel-heap';
import { StateLists, successorOf } from './state-lists';
import type { Tcb } from './tcb';
import { TickCounter } from './tick-counter';
import { Ticker } from './ticker';
import { Timeout } from './timeout';

export interface KernelOptions extends CpuOptions {
  readonly heap?: HeapScheme;
  readonly variation?: Variation;
}

/** Whatever leads to a kernel: the `rtos` that a design is given. */
export interface KernelAccess {
  readonly kernel: Kernel;
}

/**
 * The heart of the scheduler: who runs, and how switches are held off. Objects are built on this and
 * on the wait and wake functions. No method here switches tasks: it asks the port to, and the switch happens at the
 * caller's next `yield`, or as the call returns.
 */
export class Kernel implements KernelLink {
  readonly cpu: Cpu;
  readonly processor: Processor;
  readonly settings: Settings;
  readonly layout: Layout;
  readonly sizes: ObjectSizes;
  readonly emit: Emitters;
  readonly variation: Variation | undefined;
  readonly lists: StateLists;
  readonly ticks: TickCounter;
  readonly ticker: Ticker;
  readonly heap: KernelHeap;
  readonly hooks: KernelHooks = {};
  /** Every task that has not been freed, and every other object that has not been deleted. */
  readonly tasks = new Map<Id, Tcb>();
  readonly objects = new Map<Id, { snapshot(): ObjectSnapshot }>();

  /** `pxCurrentTCB`. Before the scheduler starts, it is the task that will run first. */
  current: Tcb | undefined = undefined;
  idle: Tcb | undefined = undefined;
  daemon: Tcb | undefined = undefined;
  phase: 'not-started' | 'started' | 'ended' = 'not-started';
  /** Open `vTaskSuspendAll` calls. */
  suspension: number = 0;
  /** A switch is owed, and the next tick or resume will ask for it. */
  yieldPending: boolean = false;
  switchCount: number = 0;
  switchedAt: Cycles = 0;
  /** When the run-time counter began to count. */
  startedAt: Cycles = Infinity;
  /** `uxTaskNumber`, which counts creations and deletions. */
  taskGeneration: number = 0;
  /** The idle task has more to do, and must not sleep. */
  idleIsBusy: boolean = false;

  private announcedSuspension: number = 0;
  /** It never counts down, so all waits with no limit can share it. */
  private readonly endless: Timeout | undefined;
  private readonly services = new Map<unknown, unknown>();

  constructor(options: KernelOptions) {
    this.settings = options.settings;
    this.layout = options.port.layout;
    this.sizes = objectSizes(this.settings, this.layout);
    this.emit = options.emit;
    this.variation = options.variation;
    this.lists = new StateLists(this.settings.maxPriorities);
    this.ticks = new TickCounter(this.settings);
    this.endless = this.settings.includeSuspend ? new Timeout(this, this.ticks.max) : undefined;
    this.ticker = new Ticker(this);
    this.cpu = new Cpu(options, this);
    this.processor = this.cpu.processor;
    this.heap = new KernelHeap(this.cpu, this.layout, options.heap);
  }

  get now(): Cycles {
    return this.cpu.now;
  }

  /** An interrupt or a switch is waiting for the caller to `yield`. */
  get preempted(): boolean {
    return this.cpu.dispatchNeeded;
  }

  /** The current task, for calls that make no sense without one. */
  get running(): Tcb {
    if (this.current !== undefined) return this.current;
    throw new Fault('null-handle', {
      message: `${this.cpu.callName} acts on the current task, but there is no task yet.`,
      fix: 'Make the call from a task.',
    });
  }

  /** This kernel's one instance of an add-on, such as the timer service. */
  service<Service>(type: new (kernel: Kernel) => Service): Service {
    if (!this.services.has(type)) this.services.set(type, new type(this));
    return this.services.get(type) as Service;
  }

  /** Makes a public call, which runs `body` when it is given to `yield*`. `name` is its C name. */
  call<Result>(
    name: string,
    scope: CallScope,
    subject: Subject | undefined,
    body: () => Outcome<Result>,
  ): Operation<Result> {
    return this.cpu.call({ name, scope, body }, subject, undefined, undefined);
  }

  /** Refuses the call in progress if a setting turns it off. */
  require(setting: SettingName): void {
    if (!this.settings[setting]) throw turnedOff(this.cpu.callName, setting);
  }

  /** A caller's number of ticks as a `TickType_t`. */
  ticksIn(value: number): Ticks {
    const { max } = this.ticks;
    if (value === max || (value === value >>> 0 && value < max)) return value;
    return value === Infinity
      ? max
      : this.ticks.wrap(wholeNumber(this.cpu.callName, 'a number of ticks', value));
  }

  /** The same for a time limit, which must be 0 while the scheduler is suspended. */
  waitIn(value: number): Ticks {
    const ticks = this.ticksIn(value);
    if (ticks !== 0 && this.suspension > 0 && this.phase === 'started') this.assertNotSuspended();
    return ticks;
  }

  /** Starts the time limit of a wait. */
  timeoutOf(ticks: Ticks): Timeout {
    return (ticks === this.ticks.max && this.endless) || new Timeout(this, ticks);
  }

  assertNotSuspended(): void {
    if (this.suspension > 0) throw blockWhileSuspended(this.cpu.callName);
  }

  enterCritical(): void {
    this.processor.enterCritical();
  }

  /** True if the caller must `yield` before doing more. */
  exitCritical(): boolean {
    this.processor.exitCritical();
    return this.preempted;
  }

  /** Stands for a critical section that takes no time: what matters is the port's check, and any unmasking at its end. */
  passCritical(): void {
    const { processor } = this;
    if (processor.passCritical !== undefined) return processor.passCritical();
    processor.enterCritical();
    processor.exitCritical();
  }

  /** Does `action` in a critical section. */
  critical<Result>(action: () => Result): Result {
    this.passCritical();
    return action();
  }

  /** Checks that the running handler may call the kernel. A `FromISR` call takes no time, so it needs no mask. */
  checkISR(): void {
    this.processor.checkInterruptPriority();
  }

  requestSwitch(): void {
    if (this.phase === 'started') this.processor.requestSwitch();
    else if (this.phase === 'not-started')
      this.emit.switchRequested?.({ type: 'switchRequested', at: this.now });
  }

  /** Asks for a switch, unless scheduling is cooperative. */
  preempt(): void {
    if (this.settings.usePreemption) this.requestSwitch();
  }

  outranksCurrent(task: Tcb): boolean {
    return this.current !== undefined && task.priority > this.current.priority;
  }

  /** Takes a task off any state list and wait list, and puts it on its ready list. */
  makeReady(task: Tcb, cause: WakeCause): void {
    task.waitItem.remove();
    this.lists.moveToReady(task);
    this.emit.taskReady?.({
      type: 'taskReady',
      at: this.now,
      task: task.id,
      cause,
      before: successorOf(task.stateItem),
    });
  }

  suspendAll(): void {
    this.suspension++;
  }

  /** Catches up with what happened during the suspension. True if it asked for a switch. The caller may be preempted. */
  resumeAll(): boolean {
    this.passCritical();
    if (this.suspension === 0) {
      throw new Fault('unbalanced-call', {
        message: 'xTaskResumeAll was called while the scheduler was not suspended.',
        fix: 'Pair each xTaskResumeAll with one earlier vTaskSuspendAll.',
      });
    }
    let switching = false;
    if (--this.suspension === 0) {
      if (this.lists.pendingReady.length > 0 || this.ticks.pended > 0) this.catchUp();
      switching = this.yieldPending && this.settings.usePreemption;
      if (switching) this.requestSwitch();
    }
    return switching;
  }

  tick(): Steps | undefined {
    return this.ticker.tick();
  }

  switchContext(): Steps | undefined {
    this.yieldPending = this.suspension > 0;
    if (this.yieldPending) return undefined;
    const previous = this.running;
    const next = this.lists.chooseNext();
    if (next === previous) return undefined;
    if (next === undefined) {
      throw invalidArgument(
        'No task is ready, not even the idle task, so the scheduler has nothing to run.',
        'Never suspend or delete the idle task.',
      );
    }
    previous.runCycles += this.now - this.switchedAt;
    this.switchTo(next);
    return this.cpu.costs.contextSwitch > 0 ? this.pay(this.cpu.costs.contextSwitch) : undefined;
  }

  startFirstTask(): void {
    this.switchTo(this.running);
  }

  announce(): void {
    if (this.suspension === this.announcedSuspension) return;
    this.announcedSuspension = this.suspension;
    this.emit.suspensionChanged?.({ type: 'suspensionChanged', at: this.now, depth: this.suspension });
  }

  private switchTo(task: Tcb): void {
    this.current = task;
    this.switchCount++;
    this.switchedAt = this.now;
    this.cpu.setThread(task.context);
    this.emit.taskSwitched?.({ type: 'taskSwitched', at: this.now, task: task.id });
  }

  private *pay(cycles: Cycles): Steps {
    if (this.cpu.spend(cycles)) yield;
  }

  private catchUp(): void {
    if (this.current === undefined) return;
    for (const task of this.lists.pendingReady) {
      this.makeReady(task, task.wakeCause);
      this.yieldPending ||= this.outranksCurrent(task);
    }
    this.ticker.countPended();
  }
}
