import type { Address } from '@rtos/core';
import { BUS_FAULT, HARD_FAULT, MEM_MANAGE, USAGE_FAULT } from './exceptions';
import type { Nvic } from './nvic';
import { REGISTERS, withBits } from './registers';

/** Each cause's exception, and its bit: in HFSR for HardFault, and otherwise in CFSR. */
const CAUSES = {
  IACCVIOL: [MEM_MANAGE, 0],
  DACCVIOL: [MEM_MANAGE, 1],
  MUNSTKERR: [MEM_MANAGE, 3],
  MSTKERR: [MEM_MANAGE, 4],
  MLSPERR: [MEM_MANAGE, 5],
  IBUSERR: [BUS_FAULT, 8],
  PRECISERR: [BUS_FAULT, 9],
  UNSTKERR: [BUS_FAULT, 11],
  STKERR: [BUS_FAULT, 12],
  LSPERR: [BUS_FAULT, 13],
  UNDEFINSTR: [USAGE_FAULT, 16],
  INVSTATE: [USAGE_FAULT, 17],
  INVPC: [USAGE_FAULT, 18],
  NOCP: [USAGE_FAULT, 19],
  STKOF: [USAGE_FAULT, 20],
  UNALIGNED: [USAGE_FAULT, 24],
  DIVBYZERO: [USAGE_FAULT, 25],
  VECTTBL: [HARD_FAULT, 1],
  DEBUGEVT: [HARD_FAULT, 31],
} as const;

/** Why an instruction faulted, by the name of its status bit. */
export type FaultCause = keyof typeof CAUSES;

const MMARVALID = 1 << 7;
const BFARVALID = 1 << 15;
const FORCED = 1 << 30;

/** The fault status registers, and the rule by which an exception that cannot be taken at once becomes a HardFault. */
export class Faults {
  cfsr: number = 0;
  hfsr: number = 0;
  mmfar: Address = 0;
  bfar: Address = 0;

  constructor(
    private readonly nvic: Nvic,
    private readonly isMainline: boolean,
  ) {}

  raise(cause: FaultCause, address: Address | undefined): number | 'lock-up' {
    if (!this.isMainline) return this.demand(HARD_FAULT);
    const [irq, bit] = CAUSES[cause];
    if (irq === HARD_FAULT) this.hfsr = (this.hfsr | (1 << bit)) >>> 0;
    else this.cfsr |= 1 << bit;
    if (cause === 'DACCVIOL' && address !== undefined) {
      this.mmfar = address >>> 0;
      this.cfsr |= MMARVALID;
    } else if (cause === 'PRECISERR' && address !== undefined) {
      this.bfar = address >>> 0;
      this.cfsr |= BFARVALID;
    }
    return this.demand(irq);
  }

  /** Makes pending an exception that cannot wait, or else HardFault in its place. Gives the one that it was. */
  demand(irq: number): number | 'lock-up' {
    const { nvic } = this;
    const line = nvic.line(irq);
    if (line.enabled && nvic.canPreempt(line)) {
      nvic.pend(line);
      return irq;
    }
    if (irq === HARD_FAULT) return 'lock-up';
    const taken = this.demand(HARD_FAULT);
    if (this.isMainline && taken !== 'lock-up') this.hfsr = (this.hfsr | FORCED) >>> 0;
    return taken;
  }

  readWord(address: Address): number {
    if (address === REGISTERS.CFSR) return this.cfsr;
    if (address === REGISTERS.HFSR) return this.hfsr;
    return address === REGISTERS.MMFAR ? this.mmfar : this.bfar;
  }

  /** A one clears a status bit. */
  writeWord(address: Address, value: number, laneMask: number): void {
    if (!this.isMainline) return;
    if (address === REGISTERS.CFSR) this.cfsr = withBits(this.cfsr, 0, value);
    else if (address === REGISTERS.HFSR) this.hfsr = withBits(this.hfsr, 0, value);
    else if (address === REGISTERS.MMFAR) this.mmfar = withBits(this.mmfar, value, laneMask);
    else this.bfar = withBits(this.bfar, value, laneMask);
  }
}
