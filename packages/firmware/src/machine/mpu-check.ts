import type { CortexMHardware } from '@rtos/cortex-m';
import type { Core } from '@rtos/thumb';
import type { Image } from '../image/image';

/** The MPU ports keep four regions for themselves, and the rest in each TCB. */
const FIXED_REGIONS = 4;

/** Makes the core ask the MPU about each access, while it is on. */
export function applyMpu(core: Core, mpu: CortexMHardware['mpu']): void {
  core.accessCheck = mpu.isEnabled
    ? (address, size, access, isPrivileged) =>
        mpu.firstRefused(address, size, access, isPrivileged) === undefined
    : undefined;
}

/** An MPU port asserts that the chip has the regions that it was built for. Undefined where the file does not show. */
export function mpuRegionsOf(image: Image): 8 | 16 | undefined {
  if (image.addressOf('vPortStoreTaskMPUSettings') === undefined) return undefined;
  const inTcb = image.elf.debug.typeNamed('MPU_SETTINGS')?.members?.find(({ name }) => name === 'xRegion')
    ?.type.length;
  return inTcb === undefined ? undefined : inTcb + FIXED_REGIONS > 8 ? 16 : 8;
}
