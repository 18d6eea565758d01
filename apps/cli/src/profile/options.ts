import type { DesignOptions } from '../design/options';

export interface ProfileOptions extends DesignOptions {
  readonly top?: number;
  readonly libraries?: boolean;
  readonly json?: boolean;
  readonly speedscope?: string;
  readonly lcov?: string;
}

export const DEFAULT_ROWS = 8;
