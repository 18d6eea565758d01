import type { Address, Explanation, ProtectedRegion, Region } from '@rtos/core';
import { formatAddress, formatRegion } from '@rtos/memory';
import { KERNEL_DATA_REGION, REGION_NAMES, regionSizeFor } from './regions';

const REGION_COUNT = 8;

/** What is really protected, if the hardware cannot give what was asked for. `subject` is such as `The stack of task "a"`. */
export function explainMisfit(subject: string, number: number, asked: Region): Explanation | undefined {
  const size = regionSizeFor(asked.size);
  const given = { address: asked.address - (asked.address % size), size };
  if (given.address === asked.address && size === asked.size) return undefined;
  const below = asked.address - given.address;
  const above = given.address + size - (asked.address + asked.size);
  const effects = [
    below > 0 && `takes in the ${below} bytes below it`,
    above > 0 && `takes in the ${above} bytes above it`,
    above < 0 && `leaves out its last ${-above} bytes`,
  ].filter(Boolean);
  return {
    message:
      `${subject} has ${asked.size} bytes at ${formatAddress(asked.address)}, but the MPU's regions are powers of two, from 32 bytes, aligned to their size. ` +
      (renumbering(number, asked, given) ??
        `What it really covers is ${formatRegion(given)}, which ${effects.join(' and ')}.`),
    fix: `Give it ${size} bytes, aligned to ${size}.`,
    numbers: { address: asked.address, bytes: asked.size, coveredAddress: given.address, coveredBytes: size },
  };
}

/** The port puts the region's number into the low four bits of the base, whatever they hold. */
function renumbering(number: number, asked: Region, given: Region): string | undefined {
  const actual = (asked.address | number) & 0xf;
  if (actual === number) return undefined;
  const reason = `The low bits of its address turn the region's number from ${number} into ${actual}`;
  if (actual >= REGION_COUNT)
    return `${reason}, which the MPU does not have. It covers none of these bytes, and its size and rights go to the region that was written before it.`;
  return `${reason}, so ${formatRegion(given)} takes the place of ${REGION_NAMES[actual] ?? `region ${actual}`}.`;
}

/** A task that may not use its own stack faults as soon as it is switched to. */
export function explainLockedStack(
  task: string,
  address: Address,
  region: ProtectedRegion | undefined,
): Explanation {
  const opening = `Task "${task}" has no right to use its own stack, at ${formatAddress(address)}, and so it faults at once.`;
  const numbers: Explanation['numbers'] = region ? { address, region: region.number } : { address };
  if (region?.number === KERNEL_DATA_REGION) {
    return {
      message: `${opening} It is unprivileged, and the stack lies in the MPU's region ${region.number} (${REGION_NAMES[region.number]}, ${formatRegion(region)}), as any from the heap does.`,
      fix: 'Create it statically or with regions, so that it has a stack outside the heap, or make it privileged (portPRIVILEGE_BIT).',
      objects: [task],
      numbers,
    };
  }
  return {
    message: `${opening} ${region ? `The MPU's region ${region.number} (${formatRegion(region)}) does not let it write there.` : 'No region of the MPU covers it.'}`,
    fix: 'Give the stack a size that is a power of two, and align it to that size.',
    objects: [task],
    numbers,
  };
}
