// The kinds of lane. Each holds what it takes to draw any stretch of it in a time that does not grow with the trace.
import type { Cycles, Id } from '@rtos/core';
import { formatShare } from '@rtos/text';
import {
  Extremes,
  type Instants,
  type InterruptLane,
  type Series,
  type Spans,
  TASK_STATES,
  type TaskSpans,
} from '@rtos/timeline';
import { Means } from './means';
import type { Occupancy } from './occupancy';

export const RUNNING = TASK_STATES.indexOf('running');
export const READY = TASK_STATES.indexOf('ready');

interface Labelled {
  readonly name: string;
  /** A few characters beside the name. */
  readonly badge?: string;
  /** The tasks or the interrupt that it shows. */
  readonly ids: readonly Id[];
}

export interface TaskRow extends Labelled {
  readonly kind: 'task';
  readonly isIdle: boolean;
  readonly spans: TaskSpans;
  readonly running: Occupancy;
  readonly ready: Occupancy;
  /** On an object. */
  readonly blocked: Occupancy;
  /** When it had the processor, which is less than `running` by the handlers that broke in. */
  readonly processor: ProcessorUse;
}

export interface InterruptRow extends Labelled {
  readonly kind: 'interrupt';
  readonly lane: InterruptLane;
  readonly spans: InterruptLane['spans'];
  readonly active: Occupancy;
  readonly processor: ProcessorUse;
}

/** Some of the processor's time, by what it did. */
export interface ProcessorUse {
  readonly all: Occupancy;
  readonly spinning: Occupancy;
  readonly asleep: Occupancy;
}

/** Who has the processor. */
export interface ProcessorRow extends Labelled {
  readonly kind: 'processor';
  readonly spans: Spans;
  readonly all: Occupancy;
  /** From the bottom of a bar to its top. */
  readonly parts: readonly { readonly tone: ProcessorTone; readonly occupancy: Occupancy }[];
  readonly toneOf: (row: number) => ProcessorTone;
}

export type ProcessorTone = 'interrupt' | 'running' | 'spinning' | 'idle' | 'asleep';

/** Stretches in which something was so: interrupts masked, a mutex held, an interval open. */
export interface StretchRow extends Labelled {
  readonly kind: 'stretch';
  readonly tone: 'hold' | 'level' | 'level-fill' | 'value';
  readonly spans: Spans;
  readonly active: Occupancy;
  /** The longest wording first. */
  readonly describe: (row: number) => string[];
  /** Its stretches differ, so each is labelled. */
  readonly namesEach?: boolean;
  /** What to say beside its name, between stretches. */
  readonly otherwise?: string;
}

export interface LevelRow extends Labelled {
  readonly kind: 'level';
  readonly tone: 'level' | 'heap' | 'value';
  readonly series: Series;
  readonly extremes: Extremes;
  readonly means: Means;
  /** The values at the bottom and the top of the lane. */
  readonly least: number;
  readonly most: number;
  readonly format: (value: number) => string;
  /** When its object was deleted. */
  readonly goneAt?: Cycles;
}

/** Moments: a design's marks, lines on the console, assumptions. */
export interface MomentRow extends Labelled {
  readonly kind: 'moments';
  readonly tone: 'value' | 'hold' | 'warning';
  readonly instants: Instants;
  readonly describe?: (row: number) => string;
  /** The panel that a click on one opens. */
  readonly tab?: 'console' | 'board';
}

export interface LoadRow extends Labelled {
  readonly kind: 'load';
}

export type Lane = TaskRow | InterruptRow | ProcessorRow | StretchRow | LevelRow | MomentRow | LoadRow;

export interface Section {
  readonly title: string;
  readonly lanes: readonly Lane[];
}

export function levelLane(
  name: string,
  tone: LevelRow['tone'],
  series: Series,
  atLeast: number,
  format: LevelRow['format'] = formatShare,
): LevelRow {
  const extremes = new Extremes(series);
  const { min = 0, max = 0 } = extremes.between(0, Number.MAX_SAFE_INTEGER) ?? {};
  const least = Math.min(0, min);
  const most = Math.max(atLeast, max, 0);
  const means = new Means(series);
  return {
    kind: 'level',
    name,
    ids: [],
    tone,
    series,
    extremes,
    means,
    least,
    most: most > least ? most : 1,
    format,
  };
}
