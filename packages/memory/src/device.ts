import type { Address, Region, Width } from './address';

/** Registers in the address space. They are accessed as aligned 32-bit words. */
export interface Device extends Region {
  readWord(address: Address): number;
  /** What the processor's reading of a word sets off, such as the clearing of a flag. */
  afterLoad?(address: Address): void;
  /** `laneMask` has ones in the bytes that are written. The other bytes of `value` are zero. */
  writeWord(address: Address, value: number, laneMask: number): void;
}

const maskOf = (width: Width): number => 0xffffffff >>> (32 - 8 * width);

export function readLanes(device: Device, address: Address, width: Width): number {
  const lane = address % 4;
  return ((device.readWord(address - lane) >>> (8 * lane)) & maskOf(width)) >>> 0;
}

export function writeLanes(device: Device, address: Address, value: number, width: Width): void {
  const lane = address % 4;
  const laneMask = (maskOf(width) << (8 * lane)) >>> 0;
  device.writeWord(address - lane, ((value << (8 * lane)) & laneMask) >>> 0, laneMask);
}
