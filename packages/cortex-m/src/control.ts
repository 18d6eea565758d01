import type { Address } from '@rtos/core';
import type { ChipFacts } from './cores';
import { REGISTERS, withBits } from './registers';

type Name = 'vtor' | 'scr' | 'ccr' | 'cpacr' | 'fpccr' | 'fpcar' | 'fpdscr';

/** Each register's field, and the bits of it that a chip lets software change. */
const WRITABLE: Readonly<Record<Address, readonly [Name, (chip: ChipFacts) => number]>> = {
  [REGISTERS.VTOR]: ['vtor', ({ core }) => (core === 'cortex-m0' ? 0 : 0xffff_ff80)],
  [REGISTERS.SCR]: ['scr', () => 0b1_0110],
  [REGISTERS.CCR]: ['ccr', ({ ccrWritable }) => ccrWritable],
  [REGISTERS.CPACR]: ['cpacr', withFpu(0x00f0_0000)],
  [REGISTERS.FPCCR]: ['fpccr', withFpu(0xc000_017b)],
  [REGISTERS.FPCAR]: ['fpcar', withFpu(0xffff_fff8)],
  [REGISTERS.FPDSCR]: ['fpdscr', withFpu(0x07c0_0000)],
};

/** ASPEN and LSPEN: the FPU's state is stacked, and lazily. */
const FPCCR_AT_RESET = 0xc000_0000;

function withFpu(bits: number): (chip: ChipFacts) => number {
  return ({ fpu }) => (fpu === 'none' ? 0 : bits);
}

/** The registers that only hold settings. Whatever runs instructions acts on them, and keeps FPCCR and FPCAR as it stacks. */
export class Control {
  vtor: Address;
  scr: number = 0;
  ccr: number;
  cpacr: number = 0;
  fpccr: number;
  fpcar: Address = 0;
  fpdscr: number = 0;

  constructor(private readonly chip: ChipFacts) {
    this.vtor = chip.vectorTable;
    this.ccr = chip.ccrAtReset;
    this.fpccr = withFpu(FPCCR_AT_RESET)(chip);
  }

  /** @internal */
  readWord(address: Address): number {
    const register = WRITABLE[address];
    return register ? this[register[0]] >>> 0 : this.identity(address);
  }

  /** @internal Gives whether there is such a register. */
  writeWord(address: Address, value: number, laneMask: number): boolean {
    const register = WRITABLE[address];
    if (register === undefined) return false;
    const [name, writableBits] = register;
    this[name] = withBits(this[name], value, laneMask & writableBits(this.chip));
    return true;
  }

  private identity(address: Address): number {
    const { cpuId, isMainline, lineCount, fpu, core } = this.chip;
    if (address === REGISTERS.CPUID) return cpuId;
    if (address === REGISTERS.ICTR) return isMainline ? Math.ceil(lineCount / 32) - 1 : 0;
    if (fpu === 'none') return 0;
    if (address === REGISTERS.MVFR0) return fpu === 'double' ? 0x1011_0221 : 0x1011_0021;
    if (address === REGISTERS.MVFR1) return fpu === 'double' ? 0x1200_0011 : 0x1100_0011;
    return address === REGISTERS.MVFR2 && core !== 'cortex-m4' ? 0x40 : 0;
  }
}
