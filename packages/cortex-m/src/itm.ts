import type { Address } from '@rtos/core';
import type { Device } from '@rtos/memory';
import type { Dwt } from './dwt';
import type { HardwareHooks } from './hooks';
import { REGISTERS, withBits } from './registers';

const PORT_COUNT = 32;
const FIFO_READY = 1;
const ITMENA = 1 << 0;
const CONTROL_WRITABLE = 0x007f_0f1f;

/** The instrumentation trace macrocell: 32 ports whose bytes go to a debugger. It is never busy. */
export class Itm implements Device {
  readonly address: Address = REGISTERS.ITM_STIM;
  readonly size: number = 0x1000;
  private control: number;
  private enabledPorts: number;
  private privilege: number = 0;

  constructor(
    private readonly dwt: Dwt,
    private readonly hooks: HardwareHooks,
  ) {
    this.control = hooks.itmByte ? ITMENA : 0;
    this.enabledPorts = hooks.itmByte ? 0xffff_ffff : 0;
  }

  readWord(address: Address): number {
    if (address === REGISTERS.ITM_TCR) return this.control;
    if (address === REGISTERS.ITM_TER) return this.enabledPorts;
    if (address === REGISTERS.ITM_TPR) return this.privilege;
    return portAt(address) < PORT_COUNT ? FIFO_READY : 0;
  }

  writeWord(address: Address, value: number, laneMask: number): void {
    if (address === REGISTERS.ITM_TCR)
      this.control = withBits(this.control, value, laneMask & CONTROL_WRITABLE);
    else if (address === REGISTERS.ITM_TER) this.enabledPorts = withBits(this.enabledPorts, value, laneMask);
    else if (address === REGISTERS.ITM_TPR) this.privilege = withBits(this.privilege, value, laneMask & 0xf);
    else if (portAt(address) < PORT_COUNT) this.send(portAt(address), value, laneMask);
  }

  private send(port: number, value: number, laneMask: number): void {
    if (!this.dwt.isTraceEnabled || !(this.control & ITMENA) || !(this.enabledPorts & (1 << port))) return;
    for (let shift = 0; shift < 32; shift += 8)
      if ((laneMask >>> shift) & 1) this.hooks.itmByte?.(port, (value >>> shift) & 0xff);
  }
}

const portAt = (address: Address): number => (address - REGISTERS.ITM_STIM) / 4;
