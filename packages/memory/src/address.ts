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
