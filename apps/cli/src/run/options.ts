import type { DesignOptions } from '../design/options';

export interface RunOptions extends DesignOptions {
  readonly log?: boolean;
  readonly json?: boolean;
  readonly bare?: boolean;
  readonly strict?: boolean;
  readonly ignore?: readonly string[];
  readonly starvationLimit?: string;
  readonly realtime?: boolean;
}
