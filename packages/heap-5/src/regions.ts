import { Fault, type HeapEnvironment, InputError, type Layout, type Region } from '@rtos/core';
import { checkRegion, headerSizeOf, LARGEST_HEAP_BYTES, partBeforeMarkerOf } from '@rtos/heap-blocks';
import { formatAddress, type Memory } from '@rtos/memory';

export function regionsFault(message: string, fix: string): Fault {
  return new Fault('heap-regions', { message, fix });
}

/** The regions before the C list's terminator, once they are known to make a sound heap. */
export function checkedRegions(given: readonly Region[], { layout, memory }: HeapEnvironment): Region[] {
  if (!Array.isArray(given) || given.some((region) => typeof region !== 'object' || region === null)) {
    throw new InputError('The regions of heap_5 must be a list of { address, size }.');
  }
  const regions: Region[] = [];
  for (const { address, size } of given) {
    if (size === 0) break;
    const region = { address, size };
    const number = regions.length + 1;
    checkRegion(`heap_5 region ${number}`, region, layout);
    checkRoom(region, number, layout);
    checkMemory(region, number, memory);
    const previous = regions.at(-1);
    if (previous !== undefined) checkOrder(previous, region, number);
    regions.push(region);
  }
  if (regions.length === 0) {
    throw regionsFault('heap_5 was given no region with any bytes in it.', 'Give it at least one region.');
  }
  if (regions.reduce((total, { size }) => total + size, 0) > LARGEST_HEAP_BYTES) {
    throw new InputError(`The regions of heap_5 may hold ${LARGEST_HEAP_BYTES} bytes in all.`);
  }
  return regions;
}

function describe({ address, size }: Region, number: number): string {
  return `region ${number} (${size} bytes at ${formatAddress(address)})`;
}

function checkRoom(region: Region, number: number, layout: Layout): void {
  const headerSize = headerSizeOf(layout);
  if (partBeforeMarkerOf(region, layout).size >= headerSize) return;
  throw regionsFault(
    `heap_5 ${describe(region, number)} has no room for a block header and an end marker, ` +
      `which take ${headerSize} aligned bytes each.`,
    'Make the region larger, or leave it out.',
  );
}

/** A region where there is nothing yet stands for external RAM. */
function checkMemory(region: Region, number: number, memory: Memory): void {
  const { address, size } = region;
  const kind = memory.kindAt(address, size);
  const touchesMemory = (memory.kindAt(address) ?? memory.kindAt(address + size - 1)) !== undefined;
  if (kind === 'ram' || !touchesMemory) return;
  throw regionsFault(
    `heap_5 ${describe(region, number)} ${kind === 'flash' ? 'lies in flash' : 'lies only partly in RAM'}.`,
    'Hold its address and size against the memory map of the chip.',
  );
}

function checkOrder(previous: Region, region: Region, number: number): void {
  if (region.address >= previous.address + previous.size) return;
  const [later, earlier] = [describe(region, number), describe(previous, number - 1)];
  throw region.address + region.size <= previous.address
    ? regionsFault(
        `heap_5 ${later} lies below ${earlier}, but vPortDefineHeapRegions needs them in address order.`,
        'List the regions from the lowest address to the highest.',
      )
    : regionsFault(
        `heap_5 ${later} overlaps ${earlier}, so the same bytes could be handed out twice.`,
        'Move or shorten one of them.',
      );
}
