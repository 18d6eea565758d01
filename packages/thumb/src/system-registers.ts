/**
 * The registers that instructions use and the NVIC or the System Control Block owns. The core reads and writes them when
 * the architecture does, so an accessor can ask it to stop when an exception may be taken.
 */
export interface SystemRegisters {
  primask: number;
  basepri: number;
  faultmask: number;
  readonly ccr: number;
  readonly cpacr: number;
  fpccr: number;
  fpcar: number;
  readonly fpdscr: number;
}

export const UNALIGN_TRP = 1 << 3;
export const DIV_0_TRP = 1 << 4;
export const STKALIGN = 1 << 9;

export const LSPACT = 1 << 0;
export const FPCCR_USER = 1 << 1;
export const FPCCR_THREAD = 1 << 3;
export const LSPEN = 1 << 30;
export const ASPEN = 1 << 31;

/** For a core that stands alone: as at reset, but with the FPU on, since nothing could turn it on. */
export function standaloneRegisters(): SystemRegisters {
  const fpccr = (ASPEN | LSPEN) >>> 0;
  return {
    primask: 0,
    basepri: 0,
    faultmask: 0,
    ccr: STKALIGN,
    cpacr: 0xf << 20,
    fpccr,
    fpcar: 0,
    fpdscr: 0,
  };
}

/** Gives a function that puts back what an instruction may have changed since. */
export function restorerOf(system: SystemRegisters): () => void {
  const names = ['primask', 'basepri', 'faultmask', 'fpccr', 'fpcar'] as const;
  const saved = names.map((name) => [name, system[name]] as const);
  return () => {
    for (const [name, value] of saved) if (system[name] !== value) system[name] = value;
  };
}
