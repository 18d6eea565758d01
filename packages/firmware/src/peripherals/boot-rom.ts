import type { Region } from '@rtos/core';
import { formatAddress } from '@rtos/memory';
import { contains } from '../image/memory-map';
import { usersFrame } from '../machine/backtrace';
import type { Machine } from '../machine/machine';

/** Where NXP's LPC families keep the routines for power and flash that their drivers call by a fixed address. */
const BOOT_ROMS: readonly Region[] = [
  { address: 0x0300_0000, size: 0x2_0000 },
  { address: 0x1300_0000, size: 0x2_0000 },
  { address: 0x1fff_0000, size: 0x4000 },
];

/** No file holds its chip's boot ROM. A call into it is taken to succeed, which those routines say with 0. */
export function standInForBootRom(machine: Machine): void {
  machine.standsInFor = ({ kind, access, pc }) => {
    const { core, memory, image } = machine;
    const isCall = kind === 'bus' && access === 'execute' && memory.kindAt(core.lr) !== undefined;
    if (!isCall || !BOOT_ROMS.some((rom) => contains(rom, pc))) return false;
    machine.returnToCaller(0);
    machine.assume({
      kind: 'poll',
      text: `its call of the boot ROM at ${formatAddress(pc)} gave 0`,
      function: image.functionAt(core.pc),
      source: usersFrame(machine.backtrace())?.source,
    });
    return true;
  };
}
