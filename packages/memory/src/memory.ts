import { type Address, formatAddress, type Region } from './address';

/** Registers in the address space. They are accessed as aligned 32-bit words. */
export interface Device extends Region {
  readWord(address: Address): number;
  /** What the processor's reading of a word sets off, such as the clearing of a flag. */
  afterLoad?(address: Address): void;
  /** `laneMask` has ones in the bytes that are written. The other bytes of `value` are zero. */
  writeWord(address: Address, value: number, laneMask: number): void;
}

interface Ram extends Region {
  readonly view: DataView;
  onFirstAccess: (() => void) | undefined;
}

type Width = 1 | 2 | 4;

export class UnmappedAddressError extends RangeError {
  override readonly name = 'UnmappedAddressError';

  constructor(readonly address: Address) {
    super(`There is no memory at ${formatAddress(address)}.`);
  }
}

function holds(region: Region, address: Address, size: number): boolean {
  return address >= region.address && address + size <= region.address + region.size;
}

const laneMaskOf = (width: Width): number => 0xffffffff >>> (32 - 8 * width);

/** A sparse, little-endian address space of RAM and devices. */
export class Memory {
  private readonly rams: Ram[] = [];
  private readonly devices: Device[] = [];

  /**
   * Adds zeroed RAM, and gives a view whose offset 0 is `region.address`. `onFirstAccess` runs just before the RAM is first
   * reached by address, so its owner need not fill it in until someone looks.
   */
  addRam({ address, size }: Region, onFirstAccess?: () => void): DataView {
    const view = new DataView(new ArrayBuffer(size));
    this.rams.push({ address, size, view, onFirstAccess });
    return view;
  }

  addDevice(device: Device): void {
    this.devices.push(device);
  }

  /** The unsigned number in `width` bytes. Looking changes nothing. */
  read(address: Address, width: Width = 4): number {
    const ram = this.ramAt(address, width);
    if (ram === undefined) {
      const lane = address % 4;
      const word = this.deviceAt(address, width).readWord(address - lane);
      return ((word >>> (8 * lane)) & laneMaskOf(width)) >>> 0;
    }
    const offset = address - ram.address;
    if (width === 1) return ram.view.getUint8(offset);
    return width === 2 ? ram.view.getUint16(offset, true) : ram.view.getUint32(offset, true);
  }

  /** Reads as the processor does, which a device may notice. */
  load(address: Address, width: Width = 4): number {
    const value = this.read(address, width);
    this.devices.find((device) => holds(device, address, width))?.afterLoad?.(address - (address % 4));
    return value;
  }

  write(address: Address, value: number, width: Width = 4): void {
    const ram = this.ramAt(address, width);
    if (ram === undefined) {
      const lane = address % 4;
      const laneMask = (laneMaskOf(width) << (8 * lane)) >>> 0;
      this.deviceAt(address, width).writeWord(
        address - lane,
        ((value << (8 * lane)) & laneMask) >>> 0,
        laneMask,
      );
    } else if (width === 1) ram.view.setUint8(address - ram.address, value);
    else if (width === 2) ram.view.setUint16(address - ram.address, value, true);
    else ram.view.setUint32(address - ram.address, value, true);
  }

  /** A live window on a stretch of RAM. */
  bytes(address: Address, size: number): Uint8Array {
    const ram = this.ramAt(address, size);
    if (ram === undefined) throw new UnmappedAddressError(address);
    return new Uint8Array(ram.view.buffer, address - ram.address, size);
  }

  private ramAt(address: Address, size: number): Ram | undefined {
    const ram = this.rams.find((region) => holds(region, address, size));
    if (ram?.onFirstAccess !== undefined) {
      const notify = ram.onFirstAccess;
      ram.onFirstAccess = undefined;
      notify();
    }
    return ram;
  }

  private deviceAt(address: Address, width: Width): Device {
    const device = this.devices.find((region) => holds(region, address, width));
    if (device === undefined) throw new UnmappedAddressError(address);
    return device;
  }
}
