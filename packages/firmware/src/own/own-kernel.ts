import { CortexM3 } from '@rtos/port-cortex-m3';
import type { FirmwareKernel } from '../kernel';
import type { Machine } from '../machine/machine';
import { watchHeap } from './heap-watch';
import { watchScheduler } from './scheduler-watch';
import { varyTickPhase } from './tick-phase';

/** The file brings its own port, so ours only enters and leaves handlers, and reports the mask. */
class OwnProcessor extends CortexM3 {
  constructor(readonly machine: Machine) {
    super(machine.cpu, machine.hardware);
  }
}

/** Every instruction runs, the kernel's too, and we watch its variables as a debugger does. */
export const ownKernel: FirmwareKernel = {
  name: 'own',
  createProcessor: (machine) => new OwnProcessor(machine),
  attach(machine, { kernel }) {
    watchScheduler(machine, kernel);
    watchHeap(machine);
    varyTickPhase(machine, kernel);
  },
};
