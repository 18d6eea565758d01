import type { Address } from '@rtos/core';
import type { NvicShape } from './nvic';

export type CoreName = 'cortex-m0' | 'cortex-m0plus' | 'cortex-m3' | 'cortex-m4' | 'cortex-m7' | 'cortex-m33';

/** What a chip's maker chooses. */
export interface Chip {
  readonly core: CoreName;
  /** The default is 2 on Armv6-M, and otherwise 8. */
  readonly priorityBits?: number;
  /** The default is the most that the core can have. */
  readonly lineCount?: number;
  readonly fpu?: 'none' | 'single' | 'double';
  /** The default is none on the M0, and on the M33, whose MPU is of another kind; 16 on the M7; and otherwise 8. */
  readonly mpuRegions?: 0 | 8 | 16;
  /** What CPUID reads, if not that of the core's usual revision. */
  readonly cpuId?: number;
  /** Where the vector table is at reset. The default is 0. */
  readonly vectorTable?: Address;
  /** Processor cycles to each count of SysTick's reference clock, where `configSYSTICK_CLOCK_HZ` does not say. The default is 1. */
  readonly referenceClockDivider?: number;
}

interface Core {
  readonly architecture: 'Armv6-M' | 'Armv7-M' | 'Armv8-M';
  readonly cpuId: number;
  readonly lineCount: number;
  readonly mpuRegions: 0 | 8 | 16;
  readonly ccrAtReset: number;
  readonly ccrWritable: number;
}

// prettier-ignore
const CORES: Readonly<Record<CoreName, Core>> = {
  'cortex-m0':     { architecture: 'Armv6-M', cpuId: 0x410c_c200, lineCount: 32,  mpuRegions: 0,  ccrAtReset: 0x0_0208, ccrWritable: 0 },
  'cortex-m0plus': { architecture: 'Armv6-M', cpuId: 0x410c_c601, lineCount: 32,  mpuRegions: 8,  ccrAtReset: 0x0_0208, ccrWritable: 0 },
  'cortex-m3':     { architecture: 'Armv7-M', cpuId: 0x412f_c231, lineCount: 240, mpuRegions: 8,  ccrAtReset: 0x0_0200, ccrWritable: 0x0_031b },
  'cortex-m4':     { architecture: 'Armv7-M', cpuId: 0x410f_c241, lineCount: 240, mpuRegions: 8,  ccrAtReset: 0x0_0200, ccrWritable: 0x0_031b },
  'cortex-m7':     { architecture: 'Armv7-M', cpuId: 0x411f_c272, lineCount: 240, mpuRegions: 16, ccrAtReset: 0x4_0200, ccrWritable: 0x3_011b },
  'cortex-m33':    { architecture: 'Armv8-M', cpuId: 0x410f_d213, lineCount: 480, mpuRegions: 0,  ccrAtReset: 0x0_0201, ccrWritable: 0x0_051a },
};

/** A chip with every choice made, and the facts of its core. */
export interface ChipFacts extends Required<Chip>, Core, NvicShape {
  /** Armv6-M has no configurable faults, fault status, BASEPRI, FAULTMASK, cycle counter or ITM. */
  readonly isMainline: boolean;
}

export function factsOf(chip: Chip): ChipFacts {
  const core = CORES[chip.core];
  const isMainline = core.architecture !== 'Armv6-M';
  return {
    ...core,
    core: chip.core,
    isMainline,
    hasGrouping: isMainline,
    priorityBits: chip.priorityBits ?? (isMainline ? 8 : 2),
    lineCount: chip.lineCount ?? core.lineCount,
    fpu: chip.fpu ?? 'none',
    mpuRegions: chip.mpuRegions ?? core.mpuRegions,
    cpuId: chip.cpuId ?? core.cpuId,
    vectorTable: chip.vectorTable ?? 0,
    referenceClockDivider: chip.referenceClockDivider ?? 1,
  };
}
