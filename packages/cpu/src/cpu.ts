import {
  type Actor,
  type Alarm,
  type Board,
  type Cause,
  type CostOptions,
  type Costs,
  type Cycles,
  type Emitters,
  type Explanation,
  type Finding,
  type Handler,
  type Id,
  type KernelVectors,
  MAIN_ID,
  type Mask,
  type MemoryProtection,
  type Operation,
  type Port,
  type Processor,
  type Settings,
  type SourceLocation,
  type TickTimer,
  type WarningCode,
} from '@rtos/core';
import type { Memory } from '@rtos/memory';
import { Call, type CallHost, type CallKind, type Subject } from './call';
import { Clock, SkippingTimer } from './clock';
import { type CallInProgress, Context } from './context';
import { ExceptionTime } from './exception-time';
import { findingOf, missingYieldStar, taskReturned, timeStandsStill } from './faults';
import { Locator } from './locator';

export type StopReason = 'paused' | 'finished' | 'faulted';

/** What the run loop asks of the kernel, beyond what a port does. */
export interface KernelLink extends KernelVectors {
  readonly ticker: {
    /** How many of the coming ticks would do nothing but count. */
    quietTicks(): number;
    /** Counts ticks that were jumped over, the last of them now. */
    countQuietTicks(count: number, period: Cycles): void;
  };
  /** Emits whatever has changed that is only reported once it lasts. */
  announce(): void;
}

export interface CpuOptions {
  readonly port: Port;
  readonly settings: Settings;
  readonly costs: Costs;
  /** @internal */
  readonly measuredCosts?: CostOptions;
  readonly memory: Memory;
  readonly emit: Emitters;
  /** How many steps may pass with no cycle spent. */
  readonly stepLimit: number;
}

/** Deep enough to reach the user's frame from inside nested kernel steps. */
const STACK_FRAMES = 40;
/** How many cycles of compiled code make one step, for a caller who looks after each. */
const LONGEST_STEP_CYCLES: Cycles = 256;

/** Runs contexts on a clock. The port decides which handler runs, and the kernel which thread. */
export class Cpu implements Board, CallHost {
  readonly settings: Settings;
  readonly costs: Costs;
  readonly memory: Memory;
  readonly emit: Emitters;
  readonly kernelCallCost: Cycles;
  readonly processor: Processor;
  /** @internal */
  readonly protection: MemoryProtection | undefined;
  readonly main: Context = new Context(MAIN_ID, 'main', 'main');

  /** What runs when no handler does. */
  thread: Context = this.main;
  /** What runs now. */
  context: Context = this.main;
  dispatchNeeded: boolean = false;
  unstartedCall: CallInProgress | undefined = undefined;
  /** Calls and resumptions since reset. */
  steps: number = 0;
  status: StopReason = 'paused';
  fault: Finding | undefined = undefined;

  private readonly clock = new Clock();
  private readonly locator: Locator;
  private readonly stepLimit: number;
  /** Undefined if entering and leaving a handler take no time. */
  private readonly exceptionTime: ExceptionTime | undefined;
  private readonly ticksAreFree: boolean;
  /** By id. A handler never preempts itself, so each needs only one. */
  private readonly handlerContexts: Context[] = [];
  private tickTimer: SkippingTimer | undefined = undefined;
  private lastId: Id = MAIN_ID;
  private endAt: Cycles = 0;
  private stalledCycles: Cycles = 0;
  private stepping: boolean = false;
  /** The step by which time must have moved. */
  private lastStepAllowed: number;
  private announcedMask: Mask = { level: 0, global: false, nesting: 0 };

  constructor(
    options: CpuOptions,
    readonly kernel: KernelLink,
  ) {
    const { costs } = options;
    this.settings = options.settings;
    this.costs = costs;
    this.memory = options.memory;
    this.emit = options.emit;
    this.locator = new Locator(this.emit);
    this.stepLimit = this.lastStepAllowed = options.stepLimit;
    this.kernelCallCost = costs.kernelCall;
    const isMeasured = options.measuredCosts?.measured !== undefined;
    const handlersAreFree = costs.interruptEntry + costs.interruptExit === 0;
    this.exceptionTime = handlersAreFree ? undefined : new ExceptionTime(this, isMeasured);
    this.ticksAreFree = handlersAreFree && costs.tick === 0 && !isMeasured;
    this.processor = options.port.reset(this);
    this.protection = this.processor.protection;
  }

  get now(): Cycles {
    return this.clock.now;
  }

  /** When the next alarm rings. */
  get nextDue(): Cycles {
    return this.clock.nextDue;
  }

  /** How long code may run before the loop must have a turn. */
  get undisturbedCycles(): Cycles {
    const cycles = Math.min(this.clock.nextDue, this.endAt) - this.clock.now;
    return this.stepping ? Math.min(cycles, LONGEST_STEP_CYCLES) : cycles;
  }

  get threadId(): Id {
    return this.thread.id;
  }

  get callName(): string {
    return this.context.call?.name ?? 'The kernel';
  }

  get actor(): Actor {
    return this.context.actor;
  }

  /** The running context must `yield` before it does more: to be preempted, or to be given the time that it owes. */
  get mustGiveWay(): boolean {
    return this.dispatchNeeded || this.context.owedCycles > 0;
  }

  get pausesBeforeReturn(): boolean {
    return this.mustGiveWay || this.stepping;
  }

  newId(): Id {
    return ++this.lastId;
  }

  addAlarm(ring: () => void): Alarm {
    return this.clock.addAlarm(ring);
  }

  addTickTimer(ring: () => void, takenAtOnce: () => boolean): TickTimer {
    return (this.tickTimer = new SkippingTimer(this.clock, ring, takenAtOnce));
  }

  /** Makes a public call, which runs when it is given to `yield*`. */
  call<Result, On extends Subject | undefined, First, Second>(
    kind: CallKind<Result, On, First, Second>,
    subject: On,
    first: First,
    second: Second,
  ): Operation<Result> {
    const { context } = this;
    if (this.unstartedCall !== undefined)
      throw missingYieldStar(this.unstartedCall, this.locator.lastCallOf(context));
    this.unstartedCall = kind;
    if (this.emit.callStarted !== undefined && context.line === undefined)
      this.locator.note(context, kind.name, subject?.name ?? '');
    const { nameOfNextCall: name = kind.name } = context;
    context.nameOfNextCall = undefined;
    return new Call(this, name === kind.name ? kind : { ...kind, name }, subject, first, second);
  }

  /** Charges the running context for time. True if it must now `yield`, to be given that time or to be preempted. */
  spend(cycles: Cycles): boolean {
    if (cycles === 0) return this.mustGiveWay;
    const { clock } = this;
    const end = clock.now + cycles;
    if (end >= clock.nextDue || end >= this.endAt || this.pausesBeforeReturn) {
      this.context.owe(cycles);
      return true;
    }
    this.moveClockTo(end);
    return false;
  }

  /** Charges for time that nothing can interrupt, such as an instruction's. True if the context must now `yield`. */
  stall(cycles: Cycles): boolean {
    const { clock } = this;
    const end = clock.now + cycles + this.stalledCycles;
    const limit = Math.min(clock.nextDue, this.endAt);
    const reached = Math.max(clock.now, Math.min(end, limit));
    if (reached > clock.now) this.moveClockTo(reached);
    this.stalledCycles = end - reached;
    return end >= limit || this.dispatchNeeded || this.stepping;
  }

  /** Ends the run, as a return from `main` would. The running context must `yield`. */
  finish(): void {
    this.status = 'finished';
  }

  /** @internal Ends this stretch of running now, as a breakpoint does. The running context must `yield`. */
  pause(): void {
    this.endAt = this.clock.now;
  }

  /** After its next `yield`, the running context sleeps until something is due. */
  sleep(): void {
    this.context.owedCycles = Infinity;
  }

  countStep(): void {
    if (++this.steps > this.lastStepAllowed) throw timeStandsStill(this.context, this.stepLimit);
  }

  setThread(thread: Context): void {
    if (this.context === this.thread) this.context = thread;
    this.thread = thread;
  }

  enterHandler(handler: Handler): void {
    this.announce();
    const context = (this.handlerContexts[handler.id] ??= new Context(handler.id, 'interrupt', handler.name));
    context.outer = this.context === this.thread ? undefined : this.context;
    context.line = undefined;
    this.context = context;
    this.emit.interruptEntered?.({ type: 'interruptEntered', at: this.now, interrupt: handler.id });
    const rest = this.exceptionTime ? this.exceptionTime.run(handler) : handler.run();
    if (rest === undefined && context.owedCycles === 0) this.leaveHandler();
    else context.code = rest?.[Symbol.iterator]();
  }

  /** The user's line that is running. */
  locate(): SourceLocation | undefined {
    return this.locator.here(this.context);
  }

  /** Reports a mistake of the running code that does not stop the run. */
  warn(code: WarningCode, explanation: Explanation): void {
    const { now: at, context } = this;
    this.emit.warned?.({
      type: 'warned',
      at,
      finding: {
        code,
        severity: 'warning',
        at,
        who: context.actor,
        ...explanation,
        source: explanation.source ?? this.locate(),
        count: 1,
      },
    });
  }

  /** Notes what is being done now, for a finding that may come later. */
  causeHere(action: string): Cause {
    return { at: this.now, who: this.context.actor, action, source: this.locate() };
  }

  /** Reports the mask, and what the kernel has to report, if they differ from the last report. */
  announce(): void {
    if (this.emit.suspensionChanged !== undefined) this.kernel.announce();
    if (this.emit.maskChanged !== undefined && this.processor.mask !== this.announcedMask)
      this.announceMask();
  }

  /** Runs until the clock reaches `endAt`. With `isDone`, it goes in small steps and asks after each. */
  run(endAt: Cycles, isDone?: () => boolean): StopReason {
    if (this.status !== 'paused') return this.status;
    this.endAt = endAt;
    this.stepping = isDone !== undefined;
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = STACK_FRAMES;
    try {
      do this.runOrFault();
      while (isDone && this.status === 'paused' && this.now < endAt && !isDone());
    } finally {
      Error.stackTraceLimit = stackTraceLimit;
    }
    this.emit.stopped?.({ type: 'stopped', at: this.now, reason: this.status });
    return this.status;
  }

  /** Ends the run with a fault that was found from outside. */
  abort(error: unknown): void {
    if (this.status !== 'paused') return;
    this.stopWith(error);
    this.emit.stopped?.({ type: 'stopped', at: this.now, reason: 'faulted' });
  }

  private runOrFault(): void {
    try {
      this.runLoop();
      this.announce();
    } catch (error) {
      this.stopWith(error);
    }
  }

  private runLoop(): void {
    const { clock } = this;
    while (this.status === 'paused' && clock.now < this.endAt) {
      if (clock.nextDue <= clock.now) clock.ringDue();
      if (this.stalledCycles > 0) this.stall(0);
      else if (this.dispatchNeeded) this.processor.dispatch();
      else if (this.context.owedCycles > 0) this.passTime(this.context);
      else this.resume(this.context);
      if (this.stepping) return;
    }
  }

  private resume(context: Context): void {
    this.countStep();
    const step = context.code?.next();
    if (this.unstartedCall !== undefined)
      throw missingYieldStar(this.unstartedCall, this.locator.lastCallOf(context));
    if (step?.done === false) return;
    if (context.kind === 'task') throw taskReturned(context);
    if (context.kind === 'interrupt') this.leaveHandler();
    else this.status = 'finished';
  }

  private leaveHandler(): void {
    const { id, outer } = this.context;
    this.announce();
    this.emit.interruptExited?.({ type: 'interruptExited', at: this.now, interrupt: id });
    this.context = outer ?? this.thread;
    this.processor.returnFromHandler();
  }

  /** Gives a context the time that it owes, as far as the next alarm. */
  private passTime(context: Context): void {
    const { clock } = this;
    const paidAt = clock.now + context.owedCycles;
    const end = Math.min(paidAt, this.endAt);
    if (clock.nextDue < end && this.ticksAreFree && !this.stepping) this.skipQuietTicks(end);
    this.moveClockTo(Math.min(end, clock.nextDue));
    const woken = paidAt === Infinity && clock.now === clock.nextDue;
    context.stillOwe(woken ? 0 : paidAt - clock.now);
  }

  private skipQuietTicks(end: Cycles): void {
    const timer = this.tickTimer;
    if (timer === undefined || timer.dueAt !== this.clock.nextDue) return;
    const count = Math.min(timer.undisturbedTicksBefore(end), this.kernel.ticker.quietTicks());
    if (count <= 0) return;
    this.announce();
    timer.skip(count);
    this.kernel.ticker.countQuietTicks(count, timer.period);
  }

  private moveClockTo(time: Cycles): void {
    this.announce();
    this.clock.now = time;
    this.lastStepAllowed = this.steps + this.stepLimit;
  }

  private announceMask(): void {
    const last = this.announcedMask;
    const { level, global, nesting } = (this.announcedMask = this.processor.mask);
    if (level === last.level && global === last.global && nesting === last.nesting) return;
    this.emit.maskChanged?.({ type: 'maskChanged', at: this.now, level, global, nesting });
  }

  private stopWith(error: unknown): void {
    const { context } = this;
    const finding = findingOf(error, this.now, context, context.call && this.locator.lastCallOf(context));
    this.status = 'faulted';
    this.fault = finding;
    this.announce();
    this.emit.faulted?.({ type: 'faulted', at: this.now, finding });
  }
}
