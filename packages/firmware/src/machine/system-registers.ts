import type { CortexMHardware } from '@rtos/cortex-m';
import type { SystemRegisters } from '@rtos/thumb';

/** Shows the core the registers that the hardware keeps. `change` wraps whatever may let an exception in. */
export class HardwareRegisters implements SystemRegisters {
  private readonly nvic: CortexMHardware['nvic'];
  private readonly control: CortexMHardware['control'];

  constructor(
    hardware: CortexMHardware,
    private readonly change: { before(): void; after(): void },
  ) {
    this.nvic = hardware.nvic;
    this.control = hardware.control;
  }

  get primask(): number {
    return this.nvic.primask ? 1 : 0;
  }

  set primask(value: number) {
    this.change.before();
    this.nvic.setPrimask(value !== 0);
    this.change.after();
  }

  get basepri(): number {
    return this.nvic.basepri;
  }

  set basepri(value: number) {
    this.change.before();
    this.nvic.setBasepri(value);
    this.change.after();
  }

  get faultmask(): number {
    return this.nvic.faultmask ? 1 : 0;
  }

  set faultmask(value: number) {
    this.change.before();
    this.nvic.setFaultmask(value !== 0);
    this.change.after();
  }

  get ccr(): number {
    return this.control.ccr;
  }

  get cpacr(): number {
    return this.control.cpacr;
  }

  get fpdscr(): number {
    return this.control.fpdscr;
  }

  get fpccr(): number {
    return this.control.fpccr;
  }

  set fpccr(value: number) {
    this.control.fpccr = value;
  }

  get fpcar(): number {
    return this.control.fpcar;
  }

  set fpcar(value: number) {
    this.control.fpcar = value;
  }
}
