import {
  type Cycles,
  type Finding,
  formatTime,
  type Id,
  MAIN_ID,
  type Mask,
  type RtosEvent,
  type Ticks,
} from '@rtos/core';
import { type AnalysisOptions, starvationCycles } from '../options';
import { HeapLedger } from './heap-ledger';
import { History } from './history';
import { IdMap } from './id-map';
import { CallRecord, Interrupt, ActorState } from './actors';
import { KernelObject, Task } from './waiting';
import type { Callback, Item } from './trigger';
import { TickClock } from './tick-clock';

/**
 * What the events have told so far: the one picture of a run that every detector and statistic shares. An id that was
 * never introduced, as in a trace that begins mid-run, gets a stand-in named after it.
 */
export class RunState {
  /** `NaN` until the first event. */
  now: Cycles = NaN;
  beganAt: Cycles = 0;
  /** Missing if the start of the run was not seen. */
  setup: RtosEvent<'reset'> | undefined = undefined;
  phase: 'main' | 'tasks' | 'ended' = 'tasks';
  /** The run was last stopped because its time was up. */
  isPaused: boolean = false;
  starvationLimit: Cycles;
  /** Set for compiled firmware. Its `own` kernel tells nothing of calls and objects, and little of why a task waits. */
  firmwareKernel: 'model' | 'own' | undefined = undefined;

  readonly main: ActorState = new ActorState(MAIN_ID, 'main', 'main');
  /** The task that the scheduler chose last. */
  current: Task | undefined = undefined;
  /** The handlers in progress, the innermost last. */
  readonly handlers: Interrupt[] = [];
  /** The innermost handler, if one is running. */
  handler: Interrupt | undefined = undefined;
  /** The innermost handler, or else the current task, or else `main`. */
  running: ActorState = this.main;

  mask: Mask = { level: 0, global: false, nesting: 0 };
  /** The call that masked interrupts, while they are masked. */
  masked: CallRecord | undefined = undefined;
  /** The same, and still there when they are unmasked again. */
  lastMasked: CallRecord | undefined = undefined;
  /** The call that suspended the scheduler, while it is suspended. */
  suspended: CallRecord | undefined = undefined;

  /** What the timer task is running. */
  callback: Callback | undefined = undefined;
  /** The last that it took from its queue. */
  timerCommand: Item | undefined = undefined;

  /** A mutex or a semaphore of one has been created. */
  mayHaveLocks: boolean = false;

  readonly tasks = new IdMap<Task>();
  readonly interrupts = new IdMap<Interrupt>();
  readonly objects = new IdMap<KernelObject>();
  readonly ticks = new TickClock();
  readonly heap = new HeapLedger();
  readonly history = new History();
  /** By an object's name: the names of the only tasks that can use it so, where the design's text tells. */
  readonly declaredUsers = {
    give: new Map<string, readonly string[]>(),
    receive: new Map<string, readonly string[]>(),
  };

  constructor(private readonly options: AnalysisOptions) {
    this.starvationLimit = starvationCycles(options, undefined);
  }

  reset(setup: RtosEvent<'reset'>): void {
    this.setup = setup;
    this.phase = 'main';
    this.starvationLimit = starvationCycles(this.options, setup.settings);
    this.ticks.reset(setup);
  }

  task(id: Id): Task {
    return this.tasks.get(id) ?? this.tasks.add(new Task(id, `#${id}`));
  }

  interrupt(id: Id): Interrupt {
    return this.interrupts.get(id) ?? this.interrupts.add(new Interrupt(id, `#${id}`));
  }

  object(id: Id): KernelObject {
    return this.objects.get(id) ?? this.objects.add(new KernelObject(id, 'queue', `#${id}`, 0, 0));
  }

  /** The tasks that wait on an object now. */
  waitersOn(object: KernelObject): Task[] {
    return [...this.tasks.values()].filter((task) => task.status === 'blocked' && task.waitObject === object);
  }

  /** The only tasks that can give an object, or receive from it. Undefined unless they are known, and all exist. */
  usersOf({ name }: KernelObject, use: 'give' | 'receive'): Task[] | undefined {
    const tasks = [...this.tasks.values()];
    const longest = (this.setup?.settings.maxTaskNameLength ?? Infinity) - 1;
    const users = this.declaredUsers[use]
      .get(name)
      ?.map((user) => tasks.filter((task) => task.name === user.slice(0, longest)));
    return users?.every(({ length }) => length > 0) ? users.flat() : undefined;
  }

  /** Without `vTaskSuspend`, `portMAX_DELAY` is only the longest delay, which with 32 bits is as good as no limit. */
  isEndless(wakeTick: Ticks | undefined): boolean {
    return wakeTick === undefined || this.ticks.between(this.ticks.count, wakeTick) === 2 ** 32 - 1;
  }

  /** What is being done now. */
  recordCall(): CallRecord {
    return new CallRecord(this.running, this.now);
  }

  /** The part of a finding that says when and where, for one about what is being done now. */
  here(): Pick<Finding, 'at' | 'who' | 'source'> {
    return { at: this.now, who: this.running.actor, source: this.running.source };
  }

  /** A stretch of time, for a message. */
  time(cycles: Cycles): string {
    return this.setup ? formatTime(cycles, this.setup.settings.cpuClockHz) : `${cycles} cycles`;
  }

  beginAt(at: Cycles): void {
    this.now = this.beganAt = at;
  }

  passTimeTo(at: Cycles): void {
    const { running, now } = this;
    this.history.add(running, now);
    running.cycles += at - now;
    running.ranUntil = this.now = at;
  }

  findRunning(): void {
    const { handlers } = this;
    this.handler = handlers.length === 0 ? undefined : handlers[handlers.length - 1];
    this.running = this.handler ?? this.current ?? this.main;
  }
}

export function isMasking({ level, global, nesting }: Mask): boolean {
  return level > 0 || global || nesting > 0;
}
