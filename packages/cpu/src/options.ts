import type { CostOptions, Costs, Cycles, Emitters, KernelVectors, Port, Settings } from '@rtos/core';
import type { Memory } from '@rtos/memory';

/** What the run loop asks of the kernel, beyond what a port does. */
export interface KernelLink extends KernelVectors {
  readonly ticker: {
    /** @internal Ticks take time, but only from a sleeping idle task, and no one is listening. */
    readonly areUnheard?: boolean;
    /** How many of the coming ticks would do nothing but count. */
    quietTicks(): number;
    /** Counts ticks that were jumped over, the last of them now. */
    countQuietTicks(count: number, period: Cycles): void;
  };
  /** Emits whatever has changed that is only reported once it lasts. */
  announce(): void;
}

export interface CpuOptions {
  readonly port: Port;
  readonly settings: Settings;
  readonly costs: Costs;
  /** @internal */
  readonly measuredCosts?: CostOptions;
  /** @internal */
  readonly exactCalls?: number;
  readonly memory: Memory;
  readonly emit: Emitters;
  /** How many steps may pass with no cycle spent. */
  readonly stepLimit: number;
}
