import {
  type Cycles,
  type InterruptController,
  type InterruptSnapshot,
  isFault,
  type Port,
  type Processor,
  type Settings,
  type Steps,
  tickPeriodOf,
} from '@rtos/core';
import { ensure, ensureSame } from '../guarantee';
import { Bench } from './bench';

export const LEAST_URGENT = 0xff;

/** The checks use two devices. */
export type Device = 'a' | 'b';

/** A processor on a bench, and what the checks of a port have in common. */
export class PortRig {
  readonly bench: Bench;
  readonly processor: Processor;
  readonly interrupts: InterruptController;
  readonly tickPeriod: Cycles;

  constructor(
    readonly port: Port,
    readonly settings: Settings,
    readonly irqs: Readonly<Record<Device, number>>,
  ) {
    this.bench = new Bench(port, settings);
    this.processor = this.bench.processor;
    this.interrupts = this.processor.interrupts;
    this.tickPeriod = tickPeriodOf(settings);
  }

  /** Another processor of the same port, just out of reset. */
  fresh(): PortRig {
    return new PortRig(this.port, this.settings, this.irqs);
  }

  /** Has the first task running. */
  start(): this {
    this.bench.start();
    this.bench.settle();
    return this;
  }

  /** The handler logs its name and, if it has code of its own, `end of NAME` after that. */
  connect(name: Device, priority: number = LEAST_URGENT, code?: () => Steps): this {
    const { bench } = this;
    function* run(): Steps {
      bench.log.push(name);
      if (code === undefined) return;
      yield* code();
      yield;
      bench.log.push(`end of ${name}`);
    }
    this.interrupts.connect(this.irqs[name], priority, { id: bench.newId(), name, role: 'device', run });
    return this;
  }

  pend(...names: Device[]): void {
    for (const name of names) this.interrupts.setPending(this.irqs[name]);
  }

  line(name: Device): InterruptSnapshot {
    const line = this.interrupts.inspect().find((each) => each.name === name);
    ensure(line, `inspect leaves out the line of "${name}".`);
    return line;
  }

  /** Lets the port dispatch, and checks all that has run since the last look. */
  ensureRan(when: string, ...expected: string[]): void {
    ensureSame(`What runs ${when}`, this.bench.settle(), expected);
  }

  /** Every priority that the controller can tell from the others. */
  get priorities(): number[] {
    const { priorityBits } = this.interrupts;
    return Array.from({ length: 2 ** priorityBits }, (_, level) => level << (8 - priorityBits));
  }

  /** Those at which `checkInterruptPriority` lets a handler call the kernel, the most urgent first. */
  get kernelPriorities(): [number, ...number[]] {
    const [first, ...rest] = this.priorities.filter((priority) => this.fresh().mayCallKernelAt(priority));
    ensure(first !== undefined, 'checkInterruptPriority refuses every priority.');
    return [first, ...rest];
  }

  private mayCallKernelAt(priority: number): boolean {
    const { processor } = this.start();
    let allowed = true;
    this.connect('a', priority, function* (): Steps {
      try {
        processor.checkInterruptPriority();
      } catch (error) {
        ensure(isFault(error), `checkInterruptPriority threw ${String(error)}, which is not a Fault.`);
        allowed = false;
      }
    });
    this.pend('a');
    this.ensureRan(`at priority ${priority}`, 'a', 'end of a');
    return allowed;
  }
}
