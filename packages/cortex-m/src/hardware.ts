import type { Address, Board } from '@rtos/core';
import { Control } from './control';
import { type Chip, type ChipFacts, factsOf } from './cores';
import { Dwt } from './dwt';
import { exceptionNumberOf, SVCALL } from './exceptions';
import { type FaultCause, Faults } from './faults';
import type { HardwareHooks } from './hooks';
import { Itm } from './itm';
import { Mpu } from './mpu';
import { Nvic } from './nvic';
import { SystemControl } from './system-control';
import { SysTick } from './systick';

/**
 * All of a Cortex-M core but its instructions, just out of reset, with its registers in the board's memory.
 * It knows nothing of any kernel: a port is built on it, and so is whatever runs compiled code.
 */
export class CortexMHardware {
  readonly chip: ChipFacts;
  readonly nvic: Nvic;
  readonly sysTick: SysTick;
  readonly control: Control;
  readonly mpu: Mpu;
  private readonly faults: Faults;

  constructor(
    private readonly board: Board,
    choices: Chip,
    readonly hooks: HardwareHooks = {},
  ) {
    const chip = (this.chip = factsOf(choices));
    const nvic = (this.nvic = new Nvic(board, chip, hooks));
    const sysTick = (this.sysTick = new SysTick(board, nvic, chip.referenceClockDivider));
    const control = (this.control = new Control(chip));
    const faults = (this.faults = new Faults(nvic, chip.isMainline));
    const mpu = (this.mpu = new Mpu(board, nvic, chip.mpuRegions, hooks));
    const dwt = new Dwt(board, chip, hooks.itmByte !== undefined);
    board.memory.addDevice(new SystemControl({ chip, hooks, nvic, sysTick, faults, control, mpu, dwt }));
    board.memory.addDevice(dwt);
    if (chip.isMainline) board.memory.addDevice(new Itm(dwt, hooks));
  }

  /** A line's entry in the vector table that is in force, with its Thumb bit. */
  vectorOf(irq: number): Address {
    return this.board.memory.read(this.control.vtor + 4 * exceptionNumberOf(irq));
  }

  /**
   * Records a fault, and makes its exception pending, or HardFault if that one is disabled or could not preempt.
   * Gives the `irq` of the one that it was. If not even HardFault can be taken, the core locks up.
   */
  raiseFault(cause: FaultCause, address?: Address): number | 'lock-up' {
    return this.faults.raise(cause, address);
  }

  /** The SVC instruction, which escalates as a fault does. */
  supervisorCall(): number | 'lock-up' {
    return this.faults.demand(SVCALL);
  }
}
