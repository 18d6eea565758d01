import type { DesignOptions } from '../design/options';
import type { ReplayOptions } from '../explore/options';
import type { TraceFileOptions } from '../trace/command';

export const WORK_CHOICES = ['least', 'most', 'random'] as const;
export type WorkChoice = (typeof WORK_CHOICES)[number];

export interface RunOptions extends DesignOptions, ReplayOptions, TraceFileOptions {
  readonly log?: boolean;
  readonly marks?: boolean;
  readonly json?: boolean;
  readonly bare?: boolean;
  readonly strict?: boolean;
  readonly ignore?: readonly string[];
  readonly starvationLimit?: string;
  readonly work?: WorkChoice;
  readonly gdb?: number;
  readonly realtime?: boolean;
}
