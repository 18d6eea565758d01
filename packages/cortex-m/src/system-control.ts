import type { Address } from '@rtos/core';
import type { Device } from '@rtos/memory';
import type { Control } from './control';
import type { ChipFacts } from './cores';
import type { Dwt } from './dwt';
import { readIcsr, readShcsr, writeIcsr, writeShcsr } from './exception-state';
import type { Faults } from './faults';
import type { HardwareHooks } from './hooks';
import type { Mpu } from './mpu';
import type { Nvic } from './nvic';
import { NvicRegisters } from './nvic-registers';
import { REGISTERS, withBits } from './registers';
import type { SysTick } from './systick';

const { ICSR, AIRCR, SHCSR, STIR, DEMCR, SYST_CSR } = REGISTERS;
const AIRCR_WRITE_KEY = 0x05fa;
const AIRCR_READ_KEY = 0xfa05;
const SYSRESETREQ = 1 << 2;
const LAST_MPU_ALIAS: Address = 0xe000_edb8;

/** What has its registers in the system control space. */
interface Parts {
  readonly chip: ChipFacts;
  readonly hooks: HardwareHooks;
  readonly nvic: Nvic;
  readonly sysTick: SysTick;
  readonly faults: Faults;
  readonly control: Control;
  readonly mpu: Mpu;
  readonly dwt: Dwt;
}

type RegisterBlock = Pick<Device, 'readWord' | 'writeWord'>;

/** The system control space, which hands each access to the part that it concerns. The rest reads as zero and ignores writes. */
export class SystemControl implements Device {
  readonly address: Address = 0xe000_e000;
  readonly size: number = 0x1000;
  private readonly nvicRegisters: NvicRegisters;

  constructor(private readonly parts: Parts) {
    this.nvicRegisters = new NvicRegisters(parts.nvic, parts.chip.isMainline);
  }

  readWord(address: Address): number {
    const { nvic, chip, dwt, control } = this.parts;
    if (address === ICSR) return readIcsr(nvic, chip);
    if (address === SHCSR) return readShcsr(nvic, chip);
    if (address === AIRCR) return ((AIRCR_READ_KEY << 16) | (nvic.prigroup << 8)) >>> 0;
    if (address === DEMCR) return dwt.demcr;
    return (this.blockAt(address) ?? control).readWord(address);
  }

  afterLoad(address: Address): void {
    if (address === SYST_CSR) this.parts.sysTick.clearFlag();
  }

  writeWord(address: Address, value: number, laneMask: number): void {
    const { nvic, chip, dwt, control, hooks } = this.parts;
    if (address === ICSR) return writeIcsr(nvic, value);
    if (address === STIR) return this.nvicRegisters.trigger(value & 0x1ff);
    if (address === SHCSR) return writeShcsr(nvic, chip, withBits(readShcsr(nvic, chip), value, laneMask));
    if (address === AIRCR) return this.writeAircr(value);
    if (address === DEMCR) return dwt.writeDemcr(value, laneMask);
    const block = this.blockAt(address);
    if (block) block.writeWord(address, value, laneMask);
    else if (control.writeWord(address, value, laneMask)) hooks.controlChanged?.();
  }

  private blockAt(address: Address): RegisterBlock | undefined {
    const within = (first: Address, last: Address): boolean => address >= first && address <= last;
    if (within(SYST_CSR, REGISTERS.SYST_CALIB)) return this.parts.sysTick;
    if (within(REGISTERS.NVIC_ISER, REGISTERS.CPUID - 4)) return this.nvicRegisters;
    if (within(REGISTERS.SHPR1, REGISTERS.SHPR3)) return this.nvicRegisters;
    if (within(REGISTERS.CFSR, REGISTERS.HFSR) || within(REGISTERS.MMFAR, REGISTERS.BFAR))
      return this.parts.faults;
    return within(REGISTERS.MPU_TYPE, LAST_MPU_ALIAS) ? this.parts.mpu : undefined;
  }

  private writeAircr(value: number): void {
    if (value >>> 16 !== AIRCR_WRITE_KEY) return;
    this.parts.nvic.setPriorityGrouping(value >>> 8);
    if (value & SYSRESETREQ) this.parts.hooks.resetRequested?.();
  }
}
