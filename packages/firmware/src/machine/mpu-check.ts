import type { CortexMHardware } from '@rtos/cortex-m';
import type { Core } from '@rtos/thumb';

/** Makes the core ask the MPU about each access, while it is on. */
export function applyMpu(core: Core, mpu: CortexMHardware['mpu']): void {
  core.accessCheck = mpu.isEnabled
    ? (address, size, access, isPrivileged) =>
        mpu.firstRefused(address, size, access, isPrivileged) === undefined
    : undefined;
}
