import type { Shard } from '@rtos/explore';
import type { DesignOptions } from '../design/options';

export interface ExploreOptions extends DesignOptions {
  readonly runs?: number;
  readonly seed?: number;
  readonly shard?: Shard;
  readonly workers?: number;
  readonly tickPhase?: boolean;
  readonly tickWrap?: boolean;
  readonly json?: boolean;
  readonly strict?: boolean;
  readonly ignore?: readonly string[];
  readonly starvationLimit?: string;
}

export interface ReplayOptions {
  readonly replay?: string;
}
