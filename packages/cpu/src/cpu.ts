// The run loop. Tasks and handlers are generators, and only one runs at a time, so nothing here can be interrupted: code
// is preempted only where it yields. That keeps a run exact and repeatable, and puts one duty on all code above: when
// `mustGiveWay` holds, yield before doing anything more.
//
// The loop knows neither FreeRTOS nor any chip. The port says when a handler must run, the kernel says which task is
// the thread, and `Timekeeper` moves the clock.
import {
  type Actor,
  type Board,
  type Cause,
  type Costs,
  type Cycles,
  type Emitters,
  type Explanation,
  exactLineOf,
  type Finding,
  type Handler,
  type Id,
  MAIN_ID,
  type Mask,
  type MemoryProtection,
  type Operation,
  type Processor,
  type Settings,
  type SourceLocation,
  type WarningCode,
} from '@rtos/core';
import type { Memory } from '@rtos/memory';
import { Call, type CallHost, type CallKind, type Subject } from './call';
import { type CallInProgress, Context } from './context';
import { ExceptionTime } from './exception-time';
import { asInternalError, findingOf, missingYieldStar, taskReturned } from './faults';
import { Locator } from './locator';
import type { CpuOptions, KernelLink } from './options';
import { Timekeeper } from './timekeeper';

export type StopReason = 'paused' | 'finished' | 'faulted';

/** Deep enough to reach the user's frame from inside nested kernel steps. */
const STACK_FRAMES = 40;
/** How many of a run's first calls have their lines read. */
const EXACT_CALLS = 1000;

/** Runs contexts on a clock. The port decides which handler runs, and the kernel which thread. */
export class Cpu extends Timekeeper implements Board, CallHost {
  readonly kernel: KernelLink;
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
  unstartedCall: CallInProgress | undefined = undefined;
  status: StopReason = 'paused';
  fault: Finding | undefined = undefined;

  private readonly locator: Locator;
  /** Undefined if entering and leaving a handler take no time. */
  private readonly exceptionTime: ExceptionTime | undefined;
  /** By id. A handler never preempts itself, so each needs only one. */
  private readonly handlerContexts: Context[] = [];
  private lastId: Id = MAIN_ID;
  private announcedMask: Mask = { level: 0, global: false, nesting: 0 };

  constructor(options: CpuOptions, kernel: KernelLink) {
    const { costs } = options;
    const isMeasured = options.measuredCosts?.measured !== undefined;
    const handlersAreFree = costs.interruptEntry + costs.interruptExit === 0;
    super(options.stepLimit, handlersAreFree && costs.tick === 0 && !isMeasured);
    this.kernel = kernel;
    this.settings = options.settings;
    this.costs = costs;
    this.memory = options.memory;
    this.emit = options.emit;
    this.locator = new Locator(this, options.exactCalls ?? EXACT_CALLS);
    this.kernelCallCost = costs.kernelCall;
    this.exceptionTime = handlersAreFree ? undefined : new ExceptionTime(this, isMeasured);
    this.processor = options.port.reset(this);
    this.protection = this.processor.protection;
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

  newId(): Id {
    return ++this.lastId;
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
    const { nameOfNextCall: name = kind.name } = context;
    context.nameOfNextCall = undefined;
    const call = new Call(this, name === kind.name ? kind : { ...kind, name }, subject, first, second);
    if (this.emit.callStarted !== undefined && context.line === undefined)
      this.locator.note(context, kind.name, subject?.name ?? '', call);
    return call;
  }

  /** Ends the run, as a return from `main` would. The running context must `yield`. */
  finish(): void {
    this.status = 'finished';
  }

  /** @internal Ends this stretch of running now, as a breakpoint does. The running context must `yield`. */
  pause(): void {
    this.endAt = this.clock.now;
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
        source: exactLineOf(explanation.source ?? this.locate()),
        count: 1,
      },
    });
  }

  /** Notes what is being done now, for a finding that may come later. */
  causeHere(action: string): Cause {
    return { at: this.now, who: this.context.actor, action, source: exactLineOf(this.locate()) };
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

  private announceMask(): void {
    const last = this.announcedMask;
    const { level, global, nesting } = (this.announcedMask = this.processor.mask);
    if (level === last.level && global === last.global && nesting === last.nesting) return;
    this.emit.maskChanged?.({ type: 'maskChanged', at: this.now, level, global, nesting });
  }

  private stopWith(error: unknown): void {
    const { context } = this;
    this.status = 'faulted';
    const bug = asInternalError(error, context);
    if (bug !== undefined) throw bug;
    const finding = findingOf(error, this.now, context, context.call && this.locator.lastCallOf(context));
    this.fault = finding;
    this.announce();
    this.emit.faulted?.({ type: 'faulted', at: this.now, finding });
  }
}
