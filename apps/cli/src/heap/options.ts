import type { SizeReading } from '@rtos/heap-lab';
import type { DesignOptions } from '../design/options';

/** What `heap replay` and `heap size` accept. `heap` is a list with commas. */
export interface LogCommandOptions extends DesignOptions {
  readonly pattern?: readonly string[];
  readonly sizes?: SizeReading;
  readonly base?: '10' | '16';
  readonly json?: boolean;
}

export interface ReplayOptions extends LogCommandOptions {
  readonly size?: string;
  readonly region?: readonly string[];
}

export type Range = readonly [from: number, to: number];

export interface StressOptions {
  readonly heap?: string;
  readonly block?: Range;
  readonly free?: Range;
  readonly seed?: number;
  readonly iterations?: number;
  readonly plot?: string;
  readonly jobs?: number;
  readonly json?: boolean;
  readonly tsv?: boolean;
}
