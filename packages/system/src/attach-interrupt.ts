import {
  type Body,
  type Cycles,
  cyclesIn,
  didYouMean,
  type Duration,
  type Operation,
  type Id,
} from '@rtos/core';
import { codeOf, invalidArgument, type Kernel } from '@rtos/scheduler';
import type { Observable, Subscription } from 'rxjs';
import { atTimes, followTimetable, periodically, type Timetable } from './arrivals';
import { checkPriorityBits, priorityOfLevel } from './interrupt-priority';
import { LateArrivals } from './late-arrivals';
import { ValueFeed } from './value-feed';

/** An interrupt with none of `every`, `at` and `from` comes only when the design makes it pending. */
export interface InterruptOptions<Value = void> {
  readonly name: string;
  readonly irq: number;
  /** Its priority as CMSIS and CubeMX number it, in which 0 is the most urgent. It is 0 out of reset, and by default. */
  readonly level?: number;
  /** In place of `level`: the value of the priority register, such as `0x50` for level 5 with four priority bits. */
  readonly priority?: number;
  readonly every?: Duration;
  /** With `every`: the time of the first, from reset. The default is one period from now. */
  readonly first?: Duration;
  /** Times from reset. */
  readonly at?: readonly Duration[];
  /** How late each arrival may be. A run that does not explore ignores it, and exploring tries it. */
  readonly jitter?: Duration;
  /** Each value raises the interrupt, and the handler is given the latest. */
  readonly from?: Observable<Value>;
  /** With `from`: the least time between two values, such as one character on a serial line. The default is 0. */
  readonly spacing?: Duration;
}

const OPTION_NAMES = [
  'name',
  'irq',
  'level',
  'priority',
  'every',
  'first',
  'at',
  'jitter',
  'from',
  'spacing',
];

export function attachInterrupt<Value>(
  kernel: Kernel,
  options: InterruptOptions<Value>,
  body: Body<[value: Value]>,
  subscriptions: Subscription,
): void {
  const { cpu, processor, settings, variation } = kernel;
  const { name, irq, level, from } = options;
  checkOptions(options);
  const priority = level === undefined ? (options.priority ?? 0) : priorityOfLevel(kernel, name, level);
  const jitter = cyclesIn(options.jitter ?? 0, settings);
  const raise = (): void => processor.interrupts.setPending(irq);
  const spacing = cyclesIn(options.spacing ?? 0, settings);
  const feed =
    from &&
    new ValueFeed<Value>(cpu, { name, spacing, jitter, ask: variation?.valueDelay?.bind(variation) }, raise);
  const owner = `interrupt "${name}"`;
  const run = (): Operation<unknown> => codeOf(body(feed?.latest as Value), owner);

  const id = cpu.newId();
  processor.interrupts.connect(irq, priority, { id, name, role: 'device', run });
  checkPriorityBits(kernel, irq, priority, (meant) => `level: ${meant}`);
  raiseByTimetable(kernel, options, id, raise);
  if (feed)
    subscriptions.add(
      from.subscribe({ next: (value) => feed.next(value), error: (error) => feed.error(error) }),
    );
}

type Timing = Pick<InterruptOptions<unknown>, 'name' | 'every' | 'first' | 'at' | 'jitter'>;

/** Calls `raise` at each arrival of the interrupt whose handler has this `id`. */
export function raiseByTimetable(kernel: Kernel, timing: Timing, id: Id, raise: () => void): void {
  const { cpu, settings, variation, now: at } = kernel;
  const jitter = cyclesIn(timing.jitter ?? 0, settings);
  kernel.emit.interruptAttached?.({
    type: 'interruptAttached',
    at,
    interrupt: id,
    jitter,
    source: cpu.locate(),
  });
  const arrivals = new LateArrivals(cpu, timing.name, variation?.arrivalDelay.bind(variation), raise);
  for (const timetable of timetablesOf(kernel, timing)) followTimetable(cpu, timetable, jitter, arrivals);
}

function timetablesOf({ settings, now }: Kernel, { name, every, first, at }: Timing): Timetable[] {
  const cycles = (duration: Duration): Cycles => cyclesIn(duration, settings);
  const timetables = at ? [atTimes(at.map(cycles))] : [];
  if (every === undefined) return timetables;
  const period = cycles(every);
  if (period === 0)
    throw invalidArgument(
      `Interrupt "${name}" comes every 0 cycles.`,
      'Give it a period of at least one cycle.',
    );
  return [...timetables, periodically(first === undefined ? now + period : cycles(first), period)];
}

function checkOptions(options: InterruptOptions<unknown>): void {
  const unknown = Object.keys(options).find((key) => !OPTION_NAMES.includes(key));
  if (unknown) {
    throw invalidArgument(
      `attachInterrupt has no option "${unknown}".`,
      didYouMean(unknown, OPTION_NAMES).trim() || `Use ${OPTION_NAMES.join(', ')}.`,
    );
  }
  if (options.level !== undefined && options.priority !== undefined)
    throw invalidArgument(
      `Interrupt "${options.name}" was given both a level and a priority.`,
      'Give one of them.',
    );
  if (typeof options.name !== 'string')
    throw invalidArgument('attachInterrupt was given no name.', 'Give the interrupt a name.');
}
