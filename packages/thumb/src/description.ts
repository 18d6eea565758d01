export type Architecture = 'v6-M' | 'v7-M' | 'v7E-M' | 'v8-M.base' | 'v8-M.main';

/** Which processor a core is. */
export interface CoreDescription {
  readonly architecture: Architecture;
  /** The widest precision of its FPU. There is none by default. */
  readonly fpu?: 'none' | 'single' | 'double';
  /** A Cortex-M4's FPv4 lacks the selecting and rounding instructions of FPv5, which is the default. */
  readonly fpuVersion?: 4 | 5;
  /** Whose cycles to count. By default, those of the nearest core. */
  readonly timing?: 'cortex-m0' | 'cortex-m3' | 'cortex-m4';
}

/** What a core has beyond Armv6-M. `baseline` is what Armv8-M Baseline took from Armv7-M. */
export type Feature = 'baseline' | 'main' | 'dsp' | 'v8' | 'fpu' | 'fpv5' | 'double';

export type Features = Readonly<Record<Feature, boolean>>;

export function featuresOf({ architecture, fpu = 'none', fpuVersion = 5 }: CoreDescription): Features {
  const dsp = architecture === 'v7E-M' || architecture === 'v8-M.main';
  const main = dsp || architecture === 'v7-M';
  if (fpu !== 'none' && !main) throw new RangeError(`An Arm${architecture} core cannot have an FPU.`);
  return {
    baseline: architecture !== 'v6-M',
    main,
    dsp,
    v8: architecture.startsWith('v8'),
    fpu: fpu !== 'none',
    fpv5: fpu !== 'none' && fpuVersion === 5,
    double: fpu === 'double',
  };
}

/** The cycles in which cores differ, with no wait states. */
export interface Timing {
  readonly branchWithLink: number;
  readonly specialRegister: number;
  readonly dataBarrier: number;
  readonly instructionBarrier: number;
  /** What loading the PC adds to a `POP`. */
  readonly popPc: number;
  readonly multiplyAccumulate: number;
  readonly longMultiply: number;
  readonly longMultiplyAccumulate: number;
}

const CORTEX_M3: Timing = {
  branchWithLink: 3,
  specialRegister: 1,
  dataBarrier: 1,
  instructionBarrier: 3,
  popPc: 2,
  multiplyAccumulate: 2,
  longMultiply: 4,
  longMultiplyAccumulate: 5,
};

const TIMINGS = {
  'cortex-m0': {
    ...CORTEX_M3,
    branchWithLink: 4,
    specialRegister: 4,
    dataBarrier: 4,
    instructionBarrier: 4,
    popPc: 3,
  },
  'cortex-m3': CORTEX_M3,
  'cortex-m4': { ...CORTEX_M3, multiplyAccumulate: 1, longMultiply: 1, longMultiplyAccumulate: 1 },
};

export function timingOf(description: CoreDescription): Timing {
  const { main, dsp } = featuresOf(description);
  return TIMINGS[description.timing ?? (dsp ? 'cortex-m4' : main ? 'cortex-m3' : 'cortex-m0')];
}
