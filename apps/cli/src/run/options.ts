import type { DesignOptions } from '../design/options';

export interface RunOptions extends DesignOptions {
  readonly log?: boolean;
  readonly json?: boolean;
  readonly bare?: boolean;
  readonly realtime?: boolean;
}
