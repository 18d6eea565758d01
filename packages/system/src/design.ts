import {
  type Body,
  type CostOptions,
  didYouMean,
  type Duration,
  type HeapScheme,
  InputError,
  parseAllowRule,
  type MeasuredCostsName,
  type Port,
  type Settings,
} from '@rtos/core';
import type { Rtos } from './rtos';

/** What a design is made of, beside its `main`. */
export interface SystemOptions {
  readonly port: Port;
  /** Left out, every object must be created statically. */
  readonly heap?: HeapScheme;
  readonly settings?: Partial<Settings>;
  /** Cycles of your own, or the real kernel's by a name such as `cortex-m3-O2`. The default is none. */
  readonly costs?: CostOptions | MeasuredCostsName;
  /** How long `run` goes on. The default is one second. */
  readonly duration?: Duration;
  /** Whether a `main` that ends without starting the scheduler has it started. The default is true. If not, the run finishes with `main`. */
  readonly autoStart?: boolean;
  /** Warnings that are intended, each as `CODE:NAME`, such as `lost-event:uart`. */
  readonly allow?: readonly string[];
  /** Throws an `InputError` if the design cannot run with the settings that it ends up with. */
  readonly check?: (settings: Settings) => void;
}

/** A description of a system. It holds no state, so it can be run any number of times. */
export interface Design extends SystemOptions {
  readonly costs?: CostOptions;
  readonly main: Body<[rtos: Rtos]>;
  /** @internal Exploring varies the tick's phase unasked. */
  readonly variesTickPhase?: boolean;
  /** @internal Left out, the design is in C, as a scenario or as firmware. */
  readonly language?: 'typescript';
}

const OPTION_NAMES = ['port', 'heap', 'settings', 'costs', 'duration', 'autoStart', 'allow', 'check'];

/**
 * Describes a system. `main` runs at reset, afresh for each run, so keep the design's variables inside it.
 *
 * @example
 * export default defineSystem({ port: cortexM3(), heap: heap4({ size: 8192 }) }, function* (rtos) {
 *   yield* rtos.createTask({ name: 'blink', priority: 1 }, function* () {
 *     for (;;) yield* rtos.delay(500);
 *   });
 * });
 */
export function defineSystem(options: SystemOptions, main: Body<[rtos: Rtos]>): Design {
  const unknown = Object.keys(options ?? {}).find((name) => !OPTION_NAMES.includes(name));
  if (unknown)
    throw new InputError(`defineSystem has no option "${unknown}".${didYouMean(unknown, OPTION_NAMES)}`);
  return checked({ ...options, costs: costOptionsOf(options?.costs), main, language: 'typescript' });
}

/** The same design with some options changed. Settings and costs are changed one by one. */
export function reviseDesign(design: Design, changes: Partial<SystemOptions>): Design {
  const given = Object.fromEntries(
    Object.entries(changes).filter(([name, value]) => value !== undefined && OPTION_NAMES.includes(name)),
  );
  return checked({
    ...design,
    ...given,
    settings: { ...design.settings, ...changes.settings },
    costs: { ...costOptionsOf(design.costs), ...costOptionsOf(changes.costs) },
  });
}

export function isDesign(value: unknown): value is Design {
  const { main, port } = (value ?? {}) as Partial<Design>;
  return typeof main === 'function' && isPort(port);
}

export function isPort(value: unknown): value is Port {
  return typeof (value as Partial<Port> | undefined)?.reset === 'function';
}

export function isHeapScheme(value: unknown): value is HeapScheme {
  return typeof (value as Partial<HeapScheme> | undefined)?.create === 'function';
}

function costOptionsOf(costs: SystemOptions['costs']): CostOptions | undefined {
  return typeof costs === 'string' ? { measured: costs } : costs;
}

function checked(design: Design): Design {
  if (!isPort(design.port))
    throw new InputError('A design needs a port, such as port: cortexM3(), with its brackets.');
  if (design.heap !== undefined && !isHeapScheme(design.heap)) {
    throw new InputError('The heap of a design must be a scheme, such as heap: heap4(), with its brackets.');
  }
  if (typeof design.main !== 'function')
    throw new InputError('A design needs a main function: function* (rtos) { … }.');
  if (!Array.isArray(design.allow ?? []))
    throw new InputError("allow takes a list, such as allow: ['lost-event:uart'].");
  design.allow?.forEach(parseAllowRule);
  return design;
}
