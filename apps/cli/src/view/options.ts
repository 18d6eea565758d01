import type { DesignOptions } from '../design/options';
import type { ReplayOptions } from '../explore/options';

export const DEFAULT_MAX_EVENTS = 2_000_000;

export interface RecordOptions extends DesignOptions, ReplayOptions {
  readonly maxEvents?: number;
}

export interface ViewOptions extends RecordOptions {
  readonly listen?: number;
  readonly open: boolean;
}
