export { type Address, formatAddress, type Region } from './address';
export { type Device, Memory, UnmappedAddressError } from './memory';
