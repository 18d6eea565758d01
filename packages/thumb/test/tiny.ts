import { Memory } from '@rtos/memory';
import { Core, type CoreDescription } from '../src/index';

export const [RAM, STACK_TOP, DEVICE] = [0x2000_0000, 0x2000_1000, 0x4000_0000];

/** A core at the first of some halfwords, which are written in hex with each instruction's text after a `;`. */
export function coreFor(
  listing: string,
  description: CoreDescription = { architecture: 'v7-M' },
  start = 0,
): Core {
  const memory = new Memory([
    { address: 0, size: 0x1000, kind: 'flash' },
    { address: RAM, size: 0x1000, kind: 'ram' },
  ]);
  const halfwords = listing.replace(/;.*/g, '').trim().split(/\s+/);
  halfwords.forEach((halfword, index) => memory.write(start + 2 * index, parseInt(halfword, 16), 2));
  const core = new Core(memory, description);
  core.reset(STACK_TOP, start + 1);
  return core;
}
