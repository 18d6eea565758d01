import {
  type Board,
  type Costs,
  type Cycles,
  type Emitters,
  EVENT_TYPES,
  type Handler,
  type Id,
  type KernelVectors,
  MAIN_ID,
  NO_COSTS,
  type Operation,
  type Port,
  type Processor,
  type RtosEvent,
  type Settings,
  type Steps,
} from '@rtos/core';
import { Memory } from '@rtos/memory';
import { ensure } from '../guarantee';
import { BenchTimer } from './bench-timer';

const MOST_DISPATCHES = 1000;

/**
 * A board with a stand-in for the kernel, on which a check plays the running code. Nothing is dispatched until the check
 * calls `settle` or one of its handlers yields. What must hold of every call is checked here.
 */
export class Bench implements Board {
  readonly costs: Costs = NO_COSTS;
  readonly memory: Memory = new Memory();
  readonly callName: string = 'xQueueSendFromISR';
  readonly events: RtosEvent[] = [];
  readonly emit = Object.fromEntries(
    EVENT_TYPES.map((type) => [type, (event: RtosEvent) => void this.events.push(event)]),
  ) as unknown as Emitters;
  now: Cycles = 0;
  threadId: Id = MAIN_ID;
  dispatchNeeded: boolean = false;

  /** What the port has run: `tick`, `switch`, `start`, and whatever the check's handlers add. */
  readonly log: string[] = [];
  /** The handlers in progress, the innermost last. */
  readonly handlers: Handler[] = [];
  readonly timers: BenchTimer[] = [];
  /** What the kernel gives the port to run after a tick or a switch. */
  readonly kernelSteps: Partial<Record<'tick' | 'switch', () => Steps>> = {};
  readonly processor: Processor;

  /** There are two tasks, and each switch goes to the other. */
  readonly kernel: KernelVectors = {
    tick: () => this.enterKernel('tick', this.threadId),
    switchContext: () => this.enterKernel('switch', this.tasks[this.threadId === this.tasks[0] ? 1 : 0]),
    startFirstTask: () => void this.enterKernel('start', this.tasks[0]),
  };

  private lastId: Id = MAIN_ID;
  private readonly tasks: readonly [Id, Id] = [this.newId(), this.newId()];
  private dispatching: boolean = false;
  private dispatches: number = 0;
  private entries: number = 0;
  private unfinished: Operation<unknown> | undefined = undefined;

  constructor(
    port: Port,
    readonly settings: Settings,
  ) {
    this.processor = port.reset(this);
  }

  newId(): Id {
    return ++this.lastId;
  }

  addAlarm(ring: () => void): BenchTimer {
    return this.addTickTimer(ring, undefined);
  }

  addTickTimer(ring: () => void, takenAtOnce: (() => boolean) | undefined): BenchTimer {
    const timer = new BenchTimer(ring, takenAtOnce);
    this.timers.push(timer);
    return timer;
  }

  enterHandler(handler: Handler): void {
    ensure(this.dispatching, `Handler "${handler.name}" was entered by something other than dispatch.`);
    ensure(!this.handlers.includes(handler), `Handler "${handler.name}" preempted itself.`);
    this.entries++;
    this.handlers.push(handler);
    this.unfinished = handler.run();
    if (this.unfinished === undefined) this.leaveHandler();
  }

  /** Dispatches for as long as the port asks, and gives what has been logged since the last time. */
  settle(): string[] {
    this.dispatchAll();
    return this.log.splice(0);
  }

  /** Starts the scheduler as the kernel does, and gives what is left of the port's steps. */
  start(tickLead: Cycles = 0): Steps {
    this.processor.setKernelMask(true);
    const steps = this.processor.startScheduler(tickLead);
    for (let count = 0; this.threadId === MAIN_ID; count++) {
      ensure(
        count < MOST_DISPATCHES && !steps.next().done,
        'The steps of startScheduler never yielded to the first task.',
      );
      this.dispatchAll();
    }
    return steps;
  }

  /** Moves the clock on, ringing what comes due and dispatching after each. */
  pass(cycles: Cycles): void {
    const end = this.now + cycles;
    for (let rung = 0; ; rung++) {
      const timer = this.timers.toSorted((a, b) => a.dueAt - b.dueAt)[0];
      if (timer === undefined || timer.dueAt > end) break;
      ensure(rung < MOST_DISPATCHES, `Timers rang ${MOST_DISPATCHES} times in ${cycles} cycles.`);
      this.now = timer.dueAt;
      timer.ring();
      this.dispatchAll();
    }
    this.now = end;
  }

  private dispatchAll(): void {
    while (this.dispatchNeeded) {
      ensure(++this.dispatches < MOST_DISPATCHES, 'dispatchNeeded stays true for ever.');
      const { entries } = this;
      this.dispatching = true;
      this.processor.dispatch();
      this.dispatching = false;
      ensure(this.entries > entries, 'dispatchNeeded was true, but dispatch entered no handler.');
      this.finishHandler();
    }
  }

  private finishHandler(): void {
    const code = this.unfinished?.[Symbol.iterator]();
    if (code === undefined) return;
    this.unfinished = undefined;
    do this.dispatchAll();
    while (!code.next().done);
    this.leaveHandler();
  }

  private leaveHandler(): void {
    const { dispatching } = this;
    this.handlers.pop();
    this.dispatching = false;
    this.processor.returnFromHandler();
    this.dispatching = dispatching;
  }

  private enterKernel(vector: 'tick' | 'switch' | 'start', thread: Id): Steps | undefined {
    const role = this.handlers.at(-1)?.role;
    ensure(
      role === vector || (vector === 'start' && role === 'switch'),
      `The kernel's ${vector} vector was called ${role ? `in a handler whose role is "${role}"` : 'outside a handler'}.`,
    );
    this.log.push(vector);
    this.threadId = thread;
    return vector === 'start' ? undefined : this.kernelSteps[vector]?.();
  }
}
