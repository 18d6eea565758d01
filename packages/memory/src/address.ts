/** A place in the simulated address space. 0 is NULL. */
export type Address = number;

/** `size` bytes from `address`. */
export interface Region {
  readonly address: Address;
  readonly size: number;
}

export function formatAddress(address: Address): string {
  return `0x${address.toString(16).padStart(8, '0')}`;
}

/** The bytes in one access. */
export type Width = 1 | 2 | 4;

export function holds(region: Region, address: Address, size: number): boolean {
  return address >= region.address && address + size <= region.address + region.size;
}

export function overlaps(region: Region, address: Address, size: number): boolean {
  return address < region.address + region.size && address + size > region.address;
}

export function formatRegion({ address, size }: Region): string {
  return `${formatAddress(address)} to ${formatAddress(address + size - 1)}`;
}
