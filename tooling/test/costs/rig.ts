// Takes one path through the model, and measures it as the real kernel was measured.
import { type CostOptions, type Id, MAIN_ID, type Operation, type Settings, type Steps } from '@rtos/core';
import type { Context } from '@rtos/cpu';
import type { Kernel } from '@rtos/scheduler';
import type { Rtos, System, Task } from '@rtos/system';
import { board, inInterrupt } from '../kernel';

/** The priorities of the measured task, and of others below and above it. The timer task is at HIGH. */
export const [LOW, OWN, HIGH] = [1, 3, 4];

export type Action = () => Operation<unknown>;

/** `units` is how many bytes, waiters or the like there are beyond those of the row. */
export type Path = (rig: Rig, units: number) => Operation<unknown>;

/** A time for which the measured code ran, with the mask unchanged. */
export interface Stretch {
  readonly from: number;
  to: number;
  readonly isMasked: boolean;
  readonly isBeforeSwitch: boolean;
}

export class Rig {
  readonly stretches: Stretch[] = [];
  /** Undefined for the kernel's handlers, which are on the main stack. */
  stackBytes: number | undefined;
  isOver = false;
  private watched: Id | undefined;
  private context: Context | undefined;
  private switched = false;
  private readonly running: Id[] = [MAIN_ID];
  private isMasked = false;
  private since = 0;

  readonly rtos: Rtos;

  constructor(system: System) {
    this.rtos = system.rtos;
    system.bus.on('maskChanged', 'taskSwitched', 'interruptEntered', 'interruptExited').subscribe((event) => {
      this.closeStretch(event.at);
      if (event.type === 'maskChanged') this.isMasked = event.level > 0;
      else if (event.type === 'interruptEntered') this.running.push(event.interrupt);
      else if (event.type === 'interruptExited') this.running.pop();
      else {
        this.switched ||= this.running[0] === this.watched;
        this.running[0] = event.task;
      }
    });
  }

  /** Measures all that a task or a handler does from now until `stop`. */
  watch(id: Id, context?: Context): void {
    this.rtos.kernel.cpu.announce();
    this.closeStretch(this.rtos.now);
    this.watched = id;
    this.context = context;
    if (context) context.kernelStackBytes = 0;
  }

  watchHandler(name: string): void {
    this.watch(Number(this.rtos.interrupts.lines.find((line) => line.name === name)?.id));
  }

  stop(): void {
    if (this.isOver) return;
    this.closeStretch(this.rtos.now);
    this.stackBytes = this.context?.kernelStackBytes;
    this.watched = undefined;
    this.isOver = true;
  }

  *time(...actions: Action[]): Steps {
    const { context } = this.rtos.kernel.cpu;
    this.watch(context.id, context);
    for (const action of actions) yield* action();
    this.stop();
  }

  timeInInterrupt(...actions: Action[]): Operation {
    return inInterrupt(this.rtos, () => this.time(...actions));
  }

  /** A task that does `actions`, and is then suspended. */
  task(priority: number, ...actions: Action[]): Operation<Task> {
    const { rtos } = this;
    return rtos.createTask({ name: 'some', priority }, function* (): Steps {
      for (const action of actions) yield* action();
      for (;;) yield* rtos.currentTask.suspend();
    });
  }

  /** The same, once it has had the chance to begin a wait. */
  *waiter(priority: number, ...actions: Action[]): Steps<Task> {
    const task = yield* this.task(priority, ...actions);
    yield* this.rtos.delay(1);
    return task;
  }

  private closeStretch(at: number): void {
    const { since: from, isMasked } = this;
    this.since = at;
    if (at === from || this.running.at(-1) !== this.watched) return;
    const last = this.stretches.at(-1);
    if (last?.to === from && last.isMasked === isMasked) last.to = at;
    else this.stretches.push({ from, to: at, isMasked, isBeforeSwitch: !this.switched });
  }
}

export interface Trial {
  readonly path: Path;
  /** Whether the path is `main` itself, and not a task. */
  readonly isMain: boolean;
  readonly units: number;
  readonly settings: Partial<Settings>;
}

export function measure(
  { path, isMain, units, settings }: Trial,
  costs: CostOptions,
  prepare?: (kernel: Kernel) => void,
): Rig {
  const system = board(
    function* (rtos): Steps {
      if (settings.useTickHook) rtos.setHook('tick', function* (): Steps {});
      yield* isMain
        ? path(rig, units)
        : rig.task(
            OWN,
            () => rtos.delay(1),
            () => path(rig, units),
          );
    },
    {
      settings: {
        cpuClockHz: 100e6,
        useQueueSets: false,
        useTimers: true,
        timerTaskPriority: HIGH,
        ...settings,
      },
      costs: { ...costs, interruptEntry: 0, interruptExit: 0 },
    },
  );
  const rig = new Rig(system);
  prepare?.(system.rtos.kernel);
  while (!rig.isOver && system.status === 'paused' && system.rtos.tickCount < 40) system.runFor('1ms');
  if (!rig.isOver) throw new Error(system.fault?.message ?? 'The path never came to its end.');
  return rig;
}
