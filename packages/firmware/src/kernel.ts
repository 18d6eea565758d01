import type { Processor } from '@rtos/core';
import type { Rtos, Design } from '@rtos/system';
import type { Machine } from './machine/machine';

export interface MachineProcessor extends Processor {
  readonly machine: Machine;
}

/** Runs at the reset of each run, to look on or to stand in for the board. */
export type Attachment = (machine: Machine, rtos: Rtos) => void;

/** Who does FreeRTOS's work: the model, or the file's own code. */
export interface FirmwareKernel extends Pick<Design, 'heap' | 'costs'> {
  readonly name: 'model' | 'own';
  createProcessor(machine: Machine): MachineProcessor;
  readonly attach: Attachment;
}
