// A design runs no instructions, so it has no fault handlers and cannot start again. What would lead to either ends its run.
import { type Address, type Board, Fault, type MemoryAccess } from '@rtos/core';
import type { Chip } from '../cores';
import { CortexMHardware } from '../hardware';
import { explainRefusal, type Refusal } from '../mpu-refusal';
import { isPrivatePeripheral } from '../registers';

export function hardwareForDesigns(board: Board, chip: Chip): CortexMHardware {
  return new CortexMHardware(board, chip, {
    misalignedRegion: (explanation) => board.warn?.('mpu-region', explanation),
    resetRequested: () =>
      board.warn?.('system-reset', {
        message: 'SYSRESETREQ was written to AIRCR. On a device the chip starts again; here the run goes on.',
        fix: 'If the reset was not meant, leave bit 2 clear.',
      }),
  });
}

/** Throws a `memory-protection` fault for an access that the hardware would refuse, whose status registers then show it. */
export function checkDesignAccess(
  { kernel, actor }: Board,
  hardware: CortexMHardware,
  { address, size, access }: { address: Address; size: number; access: MemoryAccess },
  { isPrivileged, regionNames }: Pick<Refusal, 'isPrivileged' | 'regionNames'>,
): void {
  const isBusFault = !isPrivileged && isPrivatePeripheral(address);
  const refused = isBusFault ? address : hardware.mpu.firstRefused(address, size, access, isPrivileged);
  if (refused === undefined) return;
  hardware.raiseFault(isBusFault ? 'PRECISERR' : 'DACCVIOL', refused);
  const refusal = {
    address: refused,
    access,
    isPrivileged,
    regionNames,
    actor,
    owner: kernel.ownerOf?.(refused),
  };
  throw new Fault('memory-protection', explainRefusal(hardware.mpu, refusal));
}
