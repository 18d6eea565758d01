import { type Alarm, type Cycles, didYouMean } from '@rtos/core';
import { invalidArgument, type Kernel } from '@rtos/scheduler';
import { followTimetable, periodically } from './arrivals';
import { type DelayQuestion, LateArrivals } from './late-arrivals';

/** Something that a device has been asked to do, and will end with an interrupt. */
interface Request {
  readonly earliest: Cycles;
  readonly slack: Cycles;
  readonly arrivals: LateArrivals;
}

/** What stands behind `raiseAfter`. Each request raises its interrupt once, however many are under way. */
export class DelayedInterrupts {
  private readonly lines = new Map<number | string, LateArrivals>();
  /** The soonest first. */
  private readonly requests: Request[] = [];
  private alarm: Alarm | undefined = undefined;

  constructor(private readonly kernel: Kernel) {}

  /** `interrupt` is a line's number or its handler's name. */
  raiseAfter(interrupt: number | string, least: Cycles, most: Cycles): void {
    if (most < least) {
      throw invalidArgument(
        `raiseAfter was given a range from ${least} down to ${most} cycles.`,
        'Give the shorter time first.',
      );
    }
    const arrivals = this.lines.get(interrupt) ?? this.connect(interrupt);
    const earliest = this.kernel.now + least;
    const place = this.requests.findLastIndex((other) => other.earliest <= earliest) + 1;
    this.requests.splice(place, 0, { earliest, slack: most - least, arrivals });
    this.ring();
  }

  /** From one period on. Each arrival may be up to `jitter` late. */
  raiseEvery(irq: number, period: Cycles, jitter: Cycles): void {
    const { cpu, variation, now } = this.kernel;
    if (period === 0)
      throw invalidArgument(
        'raiseEvery was given a period of 0 cycles.',
        'Give it a period of at least one cycle.',
      );
    followTimetable(
      cpu,
      periodically(now + period, period),
      jitter,
      this.arrivalsOf(irq, variation?.arrivalDelay.bind(variation)),
    );
  }

  private ring(): void {
    const { requests, kernel } = this;
    for (let next = requests[0]; next && next.earliest <= kernel.now; next = requests[0]) {
      requests.shift();
      next.arrivals.add(next.earliest, next.slack);
    }
    (this.alarm ??= kernel.cpu.addAlarm(() => this.ring())).set(requests[0]?.earliest ?? Infinity);
  }

  private connect(interrupt: number | string): LateArrivals {
    const { variation } = this.kernel;
    const arrivals = this.arrivalsOf(interrupt, variation?.raiseDelay?.bind(variation));
    this.lines.set(interrupt, arrivals);
    return arrivals;
  }

  private arrivalsOf(interrupt: number | string, ask: DelayQuestion | undefined): LateArrivals {
    const { cpu, processor } = this.kernel;
    const devices = processor.interrupts.inspect().filter(({ irq }) => irq >= 0);
    const line = devices.find(({ irq, name }) => irq === interrupt || name === interrupt);
    if (line === undefined) {
      const names = devices.map(({ name }) => name);
      throw invalidArgument(
        `raiseAfter was given ${JSON.stringify(interrupt)}, and no interrupt has that name or number.`,
        didYouMean(String(interrupt), names).trim() || 'Give the interrupt a handler first.',
      );
    }
    return new LateArrivals(cpu, line.name, ask, () => processor.interrupts.setPending(line.irq));
  }
}
