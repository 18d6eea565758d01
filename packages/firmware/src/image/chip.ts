import type { CoreName } from '@rtos/cortex-m';
import type { ArmAttributes } from '@rtos/elf';
import type { CoreDescription } from '@rtos/thumb';

/** The core that a file was compiled for: its name for the hardware, and its instructions. */
export interface CoreChoice extends CoreDescription {
  readonly name: CoreName;
}

/** A file with no attributes gets a core that can run all of Armv7-M. */
export function coreFor({ architecture, fpu, cpuName = '' }: ArmAttributes): CoreChoice {
  switch (architecture) {
    case undefined:
      return { name: 'cortex-m4', architecture: 'v7E-M', fpu: 'double', timing: 'cortex-m4' };
    case 'v6-M':
    case 'v8-M.base':
      // Unlike the M0, the M0+ can move its vector table.
      return { name: 'cortex-m0plus', architecture, fpu: 'none', timing: 'cortex-m0' };
    case 'v7-M':
      return { name: 'cortex-m3', architecture, fpu, timing: 'cortex-m3' };
    case 'v7E-M': {
      const name = fpu === 'double' || /m7/i.test(cpuName) ? 'cortex-m7' : 'cortex-m4';
      return { name, architecture, fpu, timing: 'cortex-m4' };
    }
    default:
      return { name: 'cortex-m33', architecture: 'v8-M.main', fpu, timing: 'cortex-m4' };
  }
}
