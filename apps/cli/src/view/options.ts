import type { DesignOptions } from '../design/options';

export const DEFAULT_MAX_EVENTS = 2_000_000;

export interface RecordOptions extends DesignOptions {
  readonly maxEvents?: number;
}

export interface ViewOptions extends RecordOptions {
  readonly listen?: number;
  readonly open: boolean;
}
