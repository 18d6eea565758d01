// A file does not describe its chip. Its segments show where flash is, and its sections and first stack pointer show RAM.
// Zero-filled segments often have a flash address, and IAR's files have no RAM segment, so RAM is never taken from those.
import { type Address, alignDown, alignUp, type Region } from '@rtos/core';
import type { ElfFile, Section } from '@rtos/elf';
import type { Bank } from '@rtos/memory';

const KIB = 1024;
const MIB = 1024 * KIB;
/** The part of the address space that the architecture keeps for RAM. */
export const SRAM: Region = { address: 0x2000_0000, size: 0x2000_0000 };
/** Where chips with several banks have the others. Firmware reaches them by address, so no section shows them. */
const FURTHER_BANKS: readonly Address[] = [0x2000_0000, 0x2400_0000, 0x3000_0000, 0x3800_0000];

export const endOf = ({ address, size }: Region): Address => address + size;

export const contains = (region: Region, address: Address): boolean =>
  address >= region.address && address < endOf(region);

export const overlap = (a: Region, b: Region): boolean => a.address < endOf(b) && b.address < endOf(a);

const between = (start: Address, end: Address): Region => ({ address: start, size: end - start });

const regionOf = ({ address, sizeBytes }: Section): Region => ({ address, size: sizeBytes });

/** Makes one region of those that lie within `gapBytes` of each other. */
function gather(regions: readonly Region[], gapBytes: number): Region[] {
  const gathered: Region[] = [];
  for (const region of regions.toSorted((a, b) => a.address - b.address)) {
    const last = gathered.at(-1);
    if (last === undefined || region.address > endOf(last) + gapBytes) gathered.push(region);
    else gathered[gathered.length - 1] = between(last.address, Math.max(endOf(last), endOf(region)));
  }
  return gathered;
}

function without(region: Region, holes: readonly Region[]): Region[] {
  const hole = holes.find((each) => overlap(each, region));
  if (hole === undefined) return region.size > 0 ? [region] : [];
  const sides = [between(region.address, hole.address), between(endOf(hole), endOf(region))];
  return sides.flatMap((side) => (side.size > 0 ? without(side, holes) : []));
}

/** The banks of the chip that a file was linked for. `hasFurtherBanks` is for the large chips. */
export function memoryMapOf(elf: ElfFile, stackTop: Address, hasFurtherBanks: boolean): Bank[] {
  const sections = elf.sections.filter(({ allocated, sizeBytes }) => allocated && sizeBytes > 0);
  const data = sections.filter(({ name }) => /^\.(data|bss)\b/.test(name)).map(regionOf);
  const loaded = gather(
    elf.segments
      .filter(({ bytes }) => bytes.length > 0)
      .map(({ loadAddress, bytes }) =>
        between(alignDown(loadAddress, 4), alignUp(loadAddress + bytes.length, 4)),
      ),
    KIB,
  );
  const flash = loaded.filter(
    (region) => !overlap(region, SRAM) && !data.some((each) => overlap(each, region)),
  );
  const inUse = [...loaded, ...sections.map(regionOf), ...namedBanks(elf)]
    .concat(sections.length > 0 ? [] : runRegions(elf))
    .filter((region) => !flash.some((each) => contains(each, region.address)));
  const stack = between(Math.max(0, stackTop - 4), stackTop);
  const ram = gather([...inUse, stack], MIB).map((region) => roundedOut(region, stackTop, inUse));
  const further = hasFurtherBanks ? FURTHER_BANKS.map((address) => ({ address, size: MIB })) : [];
  return [
    ...flash.map((region): Bank => ({ ...region, kind: 'flash' })),
    ...gather([...ram, ...further], 0)
      .flatMap((region) => without(region, flash))
      .map((region): Bank => ({ ...region, kind: 'ram' })),
  ];
}

/** A stack pointer that stands apart from all else marks the end of RAM. Without one, be generous. */
function roundedOut(region: Region, stackTop: Address, inUse: readonly Region[]): Region {
  const showsEnd = endOf(region) === stackTop && !inUse.some((each) => contains(each, stackTop - 4));
  const start = alignDown(region.address, contains(SRAM, region.address) ? MIB : 64 * KIB);
  const end = showsEnd ? alignUp(stackTop, KIB) : alignUp(endOf(region), MIB);
  return between(start, Math.min(end, 2 ** 32));
}

/** MCUXpresso names the bounds of every bank. */
function namedBanks({ symbols }: ElfFile): Region[] {
  return symbols.all.flatMap(({ name, address }) => {
    const top = /^__base_\w*RAM/.test(name) ? symbols.named(name.replace('base', 'top')) : undefined;
    return top && top.address > address ? [between(address, top.address)] : [];
  });
}

function runRegions({ segments }: ElfFile): Region[] {
  return segments.map(({ runAddress, memoryBytes }) => ({ address: runAddress, size: memoryBytes }));
}
