import type { CortexMHardware } from '@rtos/cortex-m';
import type { SystemRegisters } from '@rtos/thumb';

/** Shows the core the registers that the hardware keeps. `change` wraps whatever may let an exception in. */
export function systemRegistersOf(
  { nvic, control }: CortexMHardware,
  change: { before(): void; after(): void },
): SystemRegisters {
  return {
    get primask(): number {
      return nvic.primask ? 1 : 0;
    },
    set primask(value: number) {
      change.before();
      nvic.setPrimask(value !== 0);
      change.after();
    },
    get basepri(): number {
      return nvic.basepri;
    },
    set basepri(value: number) {
      change.before();
      nvic.setBasepri(value);
      change.after();
    },
    get faultmask(): number {
      return nvic.faultmask ? 1 : 0;
    },
    set faultmask(value: number) {
      change.before();
      nvic.setFaultmask(value !== 0);
      change.after();
    },
    get ccr(): number {
      return control.ccr;
    },
    get cpacr(): number {
      return control.cpacr;
    },
    get fpdscr(): number {
      return control.fpdscr;
    },
    get fpccr(): number {
      return control.fpccr;
    },
    set fpccr(value: number) {
      control.fpccr = value;
    },
    get fpcar(): number {
      return control.fpcar;
    },
    set fpcar(value: number) {
      control.fpcar = value;
    },
  };
}
