import type { Address, Region } from '@rtos/core';
import { type Device, Memory, type Width } from '@rtos/memory';
import type { Image } from '../image/image';
import { contains, SRAM } from '../image/memory-map';

const PERIPHERAL_BIT_BAND: Address = 0x4000_0000;

/** Comes between the processor and whatever is neither flash nor RAM. */
export interface DeviceBus {
  load(address: Address, width: Width): number;
  store(address: Address, value: number, width: Width): void;
  /** Reads, and sets nothing off. */
  peek(address: Address, width: Width): number;
}

/** A chip's address space at reset, with the file's bytes in it. */
export class ChipMemory extends Memory {
  bus: DeviceBus | undefined = undefined;
  beforeWrite: ((address: Address) => void) | undefined = undefined;
  private readonly deviceRegions: Region[] = [];

  constructor({ banks, elf, core }: Image) {
    super(banks);
    for (const { loadAddress, bytes } of elf.segments)
      if (bytes.length > 0) this.bytes(loadAddress, bytes.length).set(bytes);
    if (core.name !== 'cortex-m3' && core.name !== 'cortex-m4') return;
    this.addBitBand(SRAM.address);
    this.addBitBand(PERIPHERAL_BIT_BAND);
  }

  override addDevice(device: Device): void {
    super.addDevice(device);
    this.deviceRegions.push(device);
  }

  override load(address: Address, width: Width = 4): number {
    const isDirect = this.kindAt(address, width) !== undefined || this.aliasAt(address, width) !== undefined;
    return isDirect || !this.bus ? super.load(address, width) : this.bus.load(address, width);
  }

  override store(address: Address, value: number, width: Width = 4): void {
    if (this.kindAt(address, width) !== undefined || !this.bus) return super.store(address, value, width);
    const alias = this.aliasAt(address, width);
    if (alias === undefined) return this.bus.store(address, value, width);
    const others = this.bus.peek(alias.address, width) & ~(1 << alias.bit);
    this.store(alias.address, (others | ((value & 1) << alias.bit)) >>> 0, width);
  }

  override write(address: Address, value: number, width: Width = 4): void {
    this.beforeWrite?.(address);
    super.write(address, value, width);
  }

  /** Whether the core or a board has a device of its own at `address`. */
  hasDeviceAt(address: Address): boolean {
    return this.deviceRegions.some((region) => contains(region, address));
  }

  /** `load`, for the bus itself. */
  loadDirectly(address: Address, width: Width): number {
    return super.load(address, width);
  }

  /** A word of flash or RAM. Undefined anywhere else, so that a wild pointer can be followed safely. */
  peek(address: Address): number | undefined {
    return this.kindAt(address, 4) === undefined ? undefined : this.read(address);
  }

  /** The C string at `address`, cut at `mostBytes` or where memory ends. */
  textAt(address: Address, mostBytes: number): string {
    return new TextDecoder().decode(this.bytesBeforeNul(address, mostBytes));
  }

  bytesBeforeNul(address: Address, mostBytes: number): Uint8Array {
    let length = 0;
    while (length < mostBytes && this.kindAt(address + length) && this.read(address + length, 1) !== 0)
      length++;
    return length === 0 ? new Uint8Array() : this.bytes(address, length);
  }
}
