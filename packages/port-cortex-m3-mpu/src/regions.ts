// The port shares out the MPU's eight regions, of which the highest wins an overlap. Four are the same for every task.
// So no task can be given the kernel's data, and what a task asks for cannot change the rights to its own stack.
import { type Address, Fault, type MemoryRegion, type Region, type RegionAccess } from '@rtos/core';

const CONFIGURABLE_REGIONS = 3;
export const STACK_REGION = 3;
const PERIPHERALS_REGION = 4;
const FLASH_REGION = 5;
const KERNEL_CODE_REGION = 6;
export const KERNEL_DATA_REGION = 7;

/** What the port uses each fixed region for, in a finding's words. */
export const REGION_NAMES: Readonly<Record<number, string>> = Object.freeze({
  [PERIPHERALS_REGION]: 'the peripherals',
  [FLASH_REGION]: 'flash',
  [KERNEL_CODE_REGION]: "the kernel's code",
  [KERNEL_DATA_REGION]: "the kernel's data and heap",
});

/** What the linker script tells the port. */
export interface MpuMemoryMap {
  readonly flash: Region;
  readonly ram: Region;
  readonly kernelCode: Region;
  readonly kernelData: Region;
}

/** What is written to MPU_RBAR and MPU_RASR for one region. */
export type RegionRegisters = readonly [rbar: Address, rasr: number];

const VALID = 1 << 4;
const ENABLE = 1 << 0;
const EXECUTE_NEVER = 1 << 28;
const CACHEABLE_BUFFERABLE = 7 << 16;
const PERIPHERALS: Region = { address: 0x4000_0000, size: 0x2000_0000 };

const RIGHTS: Readonly<Record<RegionAccess, number>> = {
  'read-write': 3 << 24,
  'read-only': 6 << 24,
  'privileged-read-write': 1 << 24,
  'privileged-read-only': 5 << 24,
};

/** The hardware has only powers of two, from 32 bytes. */
export const regionSizeFor = (bytes: number): number =>
  2 ** Math.min(32, Math.max(5, Math.ceil(Math.log2(bytes))));

/** As in the port, the low bits of the base are not cleared, and so they can change the region's number. */
function encode(number: number, { address, size }: Region, parameters: number): RegionRegisters {
  const sizeField = Math.log2(regionSizeFor(size)) - 1;
  return [(address | VALID | number) >>> 0, (parameters | (sizeField << 1) | ENABLE) >>> 0];
}

function parametersFor(access: RegionAccess | number): number {
  if (typeof access === 'number') return access;
  if (Object.hasOwn(RIGHTS, access)) return RIGHTS[access] | EXECUTE_NEVER | CACHEABLE_BUFFERABLE;
  throw new Fault('invalid-argument', {
    message: `A region's access cannot be ${JSON.stringify(access)}.`,
    fix: `Use one of ${Object.keys(RIGHTS).join(', ')}.`,
  });
}

export function fixedRegions({ flash, kernelCode, kernelData }: MpuMemoryMap): RegionRegisters[] {
  return [
    encode(FLASH_REGION, flash, RIGHTS['read-only'] | CACHEABLE_BUFFERABLE),
    encode(KERNEL_CODE_REGION, kernelCode, RIGHTS['privileged-read-only'] | CACHEABLE_BUFFERABLE),
    encode(KERNEL_DATA_REGION, kernelData, parametersFor('privileged-read-write')),
    encode(PERIPHERALS_REGION, PERIPHERALS, RIGHTS['read-write'] | EXECUTE_NEVER),
  ];
}

/** For a restricted task's stack, or for all the RAM of any other task. */
export const stackRegion = (region: Region): RegionRegisters =>
  encode(STACK_REGION, region, parametersFor('read-write'));

/** One that is left out, or has no bytes, is turned off. */
export function configurableRegions(regions: readonly MemoryRegion[]): RegionRegisters[] {
  if (regions.length > CONFIGURABLE_REGIONS) {
    throw new Fault('invalid-argument', {
      message: `A task was given ${regions.length} regions, and the port has ${CONFIGURABLE_REGIONS} for it besides its stack.`,
      fix: 'Put data that needs the same rights into one region.',
    });
  }
  return Array.from({ length: CONFIGURABLE_REGIONS }, (_, number) => {
    const region = regions[number];
    return region && region.size > 0
      ? encode(number, region, parametersFor(region.access))
      : [VALID | number, 0];
  });
}
