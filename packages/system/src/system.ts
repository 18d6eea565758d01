import { Bus } from '@rtos/bus';
import {
  adviceInTypeScript,
  type Cycles,
  cyclesIn,
  type Duration,
  type Fault,
  type Finding,
  InputError,
  isFault,
  resolveCosts,
  resolveSettings,
  type RtosEvent,
  type Settings,
  type Steps,
  type SystemState,
  tickPeriodOf,
  type Variation,
} from '@rtos/core';
import { Memory } from '@rtos/memory';
import { codeOf, Kernel, writeSavedContexts } from '@rtos/scheduler';
import { Subscription } from 'rxjs';
import { type Design, reviseDesign, type SystemOptions } from './design';
import { inspect } from './inspect';
import { Rtos } from './rtos';
import { SlipChecker } from './slip-checker';

/** `paused` can go on. `finished` means that `main` returned. */
export type Status = RtosEvent<'stopped'>['reason'];

export interface RunOptions extends Partial<SystemOptions> {
  /** Chooses within jitters and ranges of work. Without it, a run takes the earliest and the shortest. */
  readonly variation?: Variation;
  /** How many steps may pass with no cycle spent before `time-stands-still`. The default is two million. */
  readonly stepLimit?: number;
  /** @internal How many of a TypeScript design's first calls have their lines read, which is slow. */
  readonly exactCalls?: number;
}

const END_OF_TIME: Cycles = Number.MAX_SAFE_INTEGER;

/** One run of a design. It shares nothing with any other. */
export class System {
  /** Every event, for your own observers. */
  readonly bus: Bus = new Bus();
  /** The same `rtos` that the design has. From outside, use only its properties. */
  readonly rtos: Rtos;
  readonly design: Design;
  readonly settings: Settings;
  /** Where `run` stops. */
  readonly duration: Cycles;

  private readonly kernel: Kernel;
  private readonly subscriptions = new Subscription();
  /** What happened at power-on, kept until the first run so that observers have had time to subscribe. */
  private readonly earlyEvents: RtosEvent[] = [];
  private isRunning: boolean = false;

  constructor(original: Design, options: RunOptions = {}) {
    const design = (this.design = reviseDesign(original, options));
    const { port, heap } = design;
    const { variation, stepLimit = 2_000_000 } = options;
    const given = resolveSettings(design.settings);
    const costs = resolveCosts(design.costs);
    design.check?.(given);
    this.duration = cyclesIn(design.duration ?? '1s', given);
    const settings = (this.settings = wrappingAfter(variation?.wrapAfter?.(this.duration) ?? 0, given));

    const { bus, earlyEvents } = this;
    const powerOn = bus
      .on('interruptConnected', 'interruptConfigured', 'heapCreated')
      .subscribe((event) => earlyEvents.push(event));
    earlyEvents.push({
      type: 'reset',
      at: 0,
      port: port.name,
      layout: port.layout,
      settings,
      costs,
      tickPeriod: tickPeriodOf(settings),
      ...(design.language && { language: design.language }),
    });
    for (const rule of design.allow ?? []) earlyEvents.push({ type: 'allowed', at: 0, rule });
    this.kernel = new Kernel({
      port,
      heap,
      settings,
      costs,
      measuredCosts: design.costs,
      memory: port.createMemory?.() ?? new Memory(),
      emit: bus.emit,
      variation,
      stepLimit,
      exactCalls: options.exactCalls,
    });
    this.rtos = new Rtos(this.kernel, this.subscriptions, bus);
    if (design.language === 'typescript') this.kernel.slips = new SlipChecker(this.kernel);
    this.kernel.cpu.main.code = this.boot(this.createHeap());
    powerOn.unsubscribe();
  }

  /** Cycles since reset. */
  get now(): Cycles {
    return this.kernel.now;
  }

  /** `paused` can go on, `finished` means that `main` returned, and `faulted` has a `fault`. */
  get status(): Status {
    return this.kernel.cpu.status;
  }

  /** What stopped the run, if anything has. */
  get fault(): Finding | undefined {
    const { fault } = this.kernel.cpu;
    return fault && this.design.language === 'typescript' ? adviceInTypeScript(fault) : fault;
  }

  /** How often the scheduler has chosen another task than the last, the first task included. */
  get contextSwitches(): number {
    return this.kernel.switchCount;
  }

  /** How many calls have been made and how often code has been resumed. While it rises, the design is not stuck. */
  get steps(): number {
    return this.kernel.cpu.steps;
  }

  /** The address space, with the saved context of each task that is not running written to its stack. */
  get memory(): Memory {
    writeSavedContexts(this.kernel);
    return this.kernel.cpu.memory;
  }

  /** The core's registers by name, such as `PSP` and `BASEPRI`. */
  get registers(): Record<string, number> {
    const { processor, tasks, cpu } = this.kernel;
    return processor.registers(tasks.get(cpu.threadId)?.stack);
  }

  /** Runs to the end of the design's duration. */
  run(): Status {
    return this.advance(this.duration);
  }

  /** Runs for a further time. Many short runs do the same as one long one. */
  runFor(duration: Duration): Status {
    return this.advance(this.now + cyclesIn(duration, this.settings));
  }

  /**
   * Runs until `condition` holds, which is asked after every step. False if the run stopped or `limit` passed first.
   *
   * @example system.runUntil(() => queue.count === 8, '50ms');
   */
  runUntil(condition: (system: System) => boolean, limit: Duration = this.duration): boolean {
    let holds = condition(this);
    if (!holds) this.advance(this.now + cyclesIn(limit, this.settings), () => (holds = condition(this)));
    return holds || condition(this);
  }

  /** Does the smallest thing: one call, the entry to one handler, or the time until something is due. */
  step(): Status {
    return this.advance(END_OF_TIME, () => true);
  }

  /** The whole state, as plain data. */
  inspect(): SystemState {
    return inspect(this.kernel);
  }

  /** Ends the run for good with a fault that was found from outside, as by a watchdog. */
  abort(fault: Fault): void {
    this.publishEarlyEvents();
    this.kernel.cpu.abort(fault);
    this.dispose();
  }

  /** Lets go of the observables that raise interrupts. A run that finishes or faults does so itself. */
  dispose(): void {
    this.subscriptions.unsubscribe();
  }

  private advance(endAt: Cycles, isDone?: () => boolean): Status {
    if (this.isRunning)
      throw new InputError('The system is running already. An observer or a task cannot run it.');
    this.isRunning = true;
    const startedAt = this.now;
    try {
      this.publishEarlyEvents();
      if (this.kernel.cpu.run(Math.min(endAt, END_OF_TIME), isDone) !== 'paused') this.dispose();
      else if (startedAt < this.duration && this.now >= this.duration)
        this.kernel.processor.durationReached?.();
      return this.status;
    } finally {
      this.isRunning = false;
    }
  }

  private publishEarlyEvents(): void {
    for (const event of this.earlyEvents.splice(0)) this.bus.publish(event);
  }

  /** Bad options are thrown at once. What the kernel would assert on is a fault of the run. */
  private createHeap(): Fault | undefined {
    try {
      return void this.kernel.heap.create();
    } catch (error) {
      if (isFault(error)) return error;
      throw error;
    }
  }

  private *boot(heapFault: Fault | undefined): Steps {
    const { design, rtos, kernel } = this;
    if (heapFault) throw heapFault;
    yield* codeOf(design.main(rtos), 'main');
    if (design.autoStart !== false && kernel.phase === 'not-started') yield* rtos.startScheduler();
  }
}

/** The settings under which the tick count wraps that long after the scheduler's start. */
function wrappingAfter(cycles: Cycles, settings: Settings): Settings {
  if (cycles === 0) return settings;
  const range = settings.use16BitTicks ? 2 ** 16 : 2 ** 32;
  const ticks = Math.min(range, Math.ceil(cycles / tickPeriodOf(settings)));
  return { ...settings, initialTickCount: range - ticks };
}

/**
 * Builds a fresh system, stopped at reset. `options` changes the design for this run alone.
 *
 * @example
 * const system = createSystem(design, { port: cortexM0() });
 * system.runFor('20ms');
 */
export function createSystem(design: Design, options?: RunOptions): System {
  return new System(design, options);
}
