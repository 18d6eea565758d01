import {
  type Address,
  type CallScope,
  type Cycles,
  type Emitters,
  type HeapScheme,
  type Id,
  type Layout,
  type ObjectSizes,
  objectSizes,
  type ObjectSnapshot,
  type Operation,
  type Processor,
  type Region,
  type SettingName,
  type Settings,
  type Steps,
  type TickDuration,
  type Ticks,
  type Variation,
  type WakeCause,
} from '@rtos/core';
import { type Context, Cpu, type CpuOptions, type KernelLink, type Outcome, type Subject } from '@rtos/cpu';
import { argumentsInC } from './arguments';
import { measuredParts } from './costs/measured';
import type { CostParts } from './costs/parts';
import { blockWhileSuspended, noTaskYet, nothingToRun, notSuspended, turnedOff } from './faults';
import type { FirmwareLink } from './firmware-link';
import type { KernelHooks } from './hooks';
import { KernelCode } from './kernel-code';
import { KernelHeap } from './kernel-heap';
import { StateLists, successorOf } from './state-lists';
import type { Tcb } from './tcb';
import { noteKernelStack } from './stack-overflow';
import { TickCounter } from './tick-counter';
import { Ticker } from './ticker';
import type { Slips } from './slips';
import { Times } from './times';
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
export class Kernel extends KernelCode implements KernelLink {
  readonly cpu: Cpu;
  readonly processor: Processor;
  /** @internal */
  readonly cost: CostParts;
  /** @internal */
  readonly takesTime: boolean;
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
  /** @internal There when the code that calls the kernel is compiled. */
  firmware: FirmwareLink | undefined = undefined;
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
  private passed: (number | string)[] | undefined = undefined;
  private readonly services = new Map<unknown, unknown>();
  /** @internal */
  readonly times: Times;
  /** @internal There for a design in TypeScript. */
  slips: Slips | undefined = undefined;

  constructor(options: KernelOptions) {
    super();
    this.cost = measuredParts(options.measuredCosts ?? {});
    this.takesTime = options.measuredCosts?.measured !== undefined;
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
    this.times = new Times(this.cpu, this.ticks);
  }

  get now(): Cycles {
    return this.cpu.now;
  }

  /** @internal */
  get heapRegions(): readonly Region[] | undefined {
    return this.heap.instance?.regions;
  }

  /** @internal */
  ownerOf(address: Address): string | undefined {
    return this.heap.ownerOf(address);
  }

  /** The current task, for calls that make no sense without one. */
  get running(): Tcb {
    if (this.current !== undefined) return this.current;
    throw noTaskYet(this.cpu.callName);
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
    const values = this.passed;
    this.passed = undefined;
    return this.cpu.call({ name, scope, values, body }, subject, undefined, undefined);
  }

  /** @internal Notes the arguments of the call that is made next, if anyone listens for them. */
  pass(first: unknown, second?: unknown, third?: unknown, fourth?: unknown): void {
    if (this.emit.callArguments !== undefined) this.passed = argumentsInC([first, second, third, fourth]);
  }

  /** Refuses the call in progress if a setting turns it off. */
  require(setting: SettingName): void {
    if (!this.settings[setting]) throw turnedOff(this.cpu.callName, setting);
  }

  /** A caller's number of ticks as a `TickType_t`. */
  ticksIn(value: TickDuration): Ticks {
    if (typeof value === 'string') return this.times.ticksOf(value);
    this.slips?.checkTicks(value);
    return this.times.ticksFromNumber(value);
  }

  /** The same for a time limit, which must be 0 while the scheduler is suspended. */
  waitIn(value: TickDuration): Ticks {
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

  requestSwitch(): void {
    if (this.phase === 'started') this.processor.requestSwitch();
    else if (this.phase === 'not-started')
      this.emit.switchRequested?.({ type: 'switchRequested', at: this.now });
  }

  /** Asks for a switch, unless scheduling is cooperative. */
  preempt(): void {
    if (!this.settings.usePreemption) return;
    this.charge(this.cost.requestSwitch);
    this.requestSwitch();
  }

  outranksCurrent(task: Tcb): boolean {
    return this.current !== undefined && task.priority > this.current.priority;
  }

  /** Takes a task off any state list and wait list, and puts it on its ready list. */
  makeReady(task: Tcb, cause: WakeCause): void {
    this.charge(this.cost.makeReady);
    if (task.waitItem.container !== undefined) this.charge(this.cost.leaveEventList);
    task.waitItem.remove();
    this.lists.moveToReady(task);
    if (task.priority === 0) this.firmware?.noteWorkForIdle();
    this.emit.taskReady?.({
      type: 'taskReady',
      at: this.now,
      task: task.id,
      cause,
      before: successorOf(task.stateItem),
    });
  }

  suspendAll(): void {
    this.charge(this.cost.suspendAll);
    this.suspension++;
  }

  /** Catches up with what happened during the suspension. True if it asked for a switch. The caller may have to `yield`. */
  resumeAll(): boolean {
    this.enterCritical();
    if (this.suspension === 0) throw notSuspended();
    let switching = false;
    if (--this.suspension === 0) {
      if (this.lists.pendingReady.length > 0 || this.ticks.pended > 0) this.catchUp();
      switching = this.yieldPending && this.settings.usePreemption;
      if (switching) this.preempt();
    }
    this.exitCritical(this.cost.resumeAll);
    return switching;
  }

  tick(): Steps | undefined {
    return this.ticker.tick();
  }

  switchContext(): Steps | undefined {
    const { cpu, cost } = this;
    this.yieldPending = this.suspension > 0;
    if (this.yieldPending) return this.finishHandler(cost.switchWhileSuspended);
    const previous = this.running;
    const next = this.lists.chooseNext();
    if (next === undefined) throw nothingToRun();
    if (this.settings.checkForStackOverflow > 0) this.charge(cost.stackCheck);
    if (next === previous) return this.finishHandler(cost.switchContext);
    previous.runCycles += this.now - this.switchedAt;
    this.switchTo(next);
    return cpu.costs.contextSwitch > 0 ? this.switchSlowly() : this.finishHandler(cost.switchContext);
  }

  startFirstTask(): void {
    this.switchTo(this.running);
  }

  announce(): void {
    if (this.suspension === this.announcedSuspension) return;
    this.announcedSuspension = this.suspension;
    this.emit.suspensionChanged?.({ type: 'suspensionChanged', at: this.now, depth: this.suspension });
  }

  protected noteStackUse(context: Context): void {
    if (context.kind === 'task' && !this.firmware) noteKernelStack(this.cpu, this.running);
  }

  private switchTo(task: Tcb): void {
    this.current = task;
    this.switchCount++;
    this.switchedAt = this.now;
    this.cpu.setThread(task.context);
    this.emit.taskSwitched?.({ type: 'taskSwitched', at: this.now, task: task.id });
  }

  private *switchSlowly(): Steps {
    this.finishHandler(this.cost.switchContext);
    if (this.cpu.spend(this.cpu.costs.contextSwitch)) yield;
  }

  private catchUp(): void {
    if (this.tasks.size === 0) return;
    for (const task of this.lists.pendingReady) {
      this.charge(this.cost.pendedTask);
      this.makeReady(task, task.wakeCause);
      this.yieldPending ||= this.outranksCurrent(task);
    }
    this.ticker.countPended();
  }
}
