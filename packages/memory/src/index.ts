export { type Address, formatAddress, formatRegion, type Region, type Width } from './address';
export type { Device } from './device';
export { Memory, UnmappedAddressError } from './memory';
export type { Bank } from './store';
