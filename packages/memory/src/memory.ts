import {
  type Address,
  formatAddress,
  formatRegion,
  holds,
  overlaps,
  type Region,
  type Width,
} from './address';
import { type AliasedBit, aliasedBit } from './bit-band';
import { type Device, readLanes, writeLanes } from './device';
import { type Bank, Store } from './store';

/** Real bytes. No two areas overlap, so each address has one home. */
interface Area extends Bank {
  readonly view: DataView;
}

interface Unfilled extends Region {
  readonly fill: () => void;
}

export class UnmappedAddressError extends RangeError {
  override readonly name = 'UnmappedAddressError';

  constructor(readonly address: Address) {
    super(`There is no memory at ${formatAddress(address)}.`);
  }
}

function readArea({ view, address: start }: Area, address: Address, width: Width): number {
  if (width === 4) return view.getUint32(address - start, true);
  return width === 2 ? view.getUint16(address - start, true) : view.getUint8(address - start);
}

function writeArea({ view, address: start }: Area, address: Address, value: number, width: Width): void {
  if (width === 4) view.setUint32(address - start, value, true);
  else if (width === 2) view.setUint16(address - start, value, true);
  else view.setUint8(address - start, value);
}

/** A sparse, little-endian address space of flash, RAM and devices. */
export class Memory {
  /** Answers for the addresses in its region that nothing else does. It refuses one by throwing `UnmappedAddressError`. */
  fallback: Device | undefined;
  /** Hears of a program's store to flash, which changes nothing. It may throw `UnmappedAddressError`. */
  onFlashStore: ((address: Address, value: number, width: Width) => void) | undefined;
  /** Where the banks lie, for a processor that reaches them directly. */
  readonly backing: Store | undefined;

  private readonly areas: Area[] = [];
  private readonly devices: Device[] = [];
  private readonly bitBands: Address[] = [];
  private unfilled: Unfilled[] = [];
  private lastArea: Area | undefined;
  private undoSteps: (() => void)[] | undefined;

  /** `banks` are a chip's flash and RAM, zeroed. Those of one kind that touch become one. */
  constructor(banks: readonly Bank[] = []) {
    if (banks.length === 0) return;
    this.backing = new Store(banks);
    for (const { address, size, kind, offset } of this.backing.banks)
      this.areas.push({ address, size, kind, view: new DataView(this.backing.wasm.buffer, offset, size) });
  }

  /**
   * Gives a view whose offset 0 is `region.address`: of the same bytes where there is memory already, and otherwise of new,
   * zeroed RAM. `onFirstAccess` runs just before the region is first reached by address, so its owner need not fill it in
   * until someone looks.
   */
  addRam({ address, size }: Region, onFirstAccess?: () => void): DataView {
    const area = this.areas.find((each) => holds(each, address, size)) ?? this.addArea({ address, size });
    if (onFirstAccess !== undefined) this.unfilled.push({ address, size, fill: onFirstAccess });
    return new DataView(area.view.buffer, area.view.byteOffset + address - area.address, size);
  }

  addDevice(device: Device): void {
    this.devices.push(device);
  }

  /** Gives each bit of the megabyte at `address` a word of its own, from 32 MiB above it. */
  addBitBand(address: Address): void {
    this.bitBands.push(address);
  }

  /** What holds all of these bytes. Nothing, for a device. */
  kindAt(address: Address, size = 1): Bank['kind'] | undefined {
    return this.areaAt(address, size)?.kind;
  }

  /** The unsigned number in `width` bytes. Looking changes nothing. */
  read(address: Address, width: Width = 4): number {
    const area = this.reach(address, width);
    if (area !== undefined) return readArea(area, address, width);
    const alias = this.aliasAt(address, width);
    if (alias !== undefined) return (this.read(alias.address, width) >>> alias.bit) & 1;
    return readLanes(this.deviceAt(address, width), address, width);
  }

  /** Reads as the processor does, which a device may notice. */
  load(address: Address, width: Width = 4): number {
    const area = this.reach(address, width);
    if (area !== undefined) return readArea(area, address, width);
    const alias = this.aliasAt(address, width);
    if (alias !== undefined) return (this.load(alias.address, width) >>> alias.bit) & 1;
    const device = this.deviceAt(address, width);
    const value = readLanes(device, address, width);
    device.afterLoad?.(address - (address % 4));
    return value;
  }

  /** Writes as a loader or a debugger does, to flash too. */
  write(address: Address, value: number, width: Width = 4): void {
    const area = this.reach(address, width);
    if (area !== undefined) {
      if (this.undoSteps !== undefined) this.undoSteps.push(this.restorerOf(area, address, width));
      return writeArea(area, address, value, width);
    }
    const alias = this.aliasAt(address, width);
    if (alias === undefined) return writeLanes(this.deviceAt(address, width), address, value, width);
    const others = this.read(alias.address, width) & ~(1 << alias.bit);
    this.write(alias.address, others | ((value & 1) << alias.bit), width);
  }

  /** Writes as the processor does, which leaves flash as it is. */
  store(address: Address, value: number, width: Width = 4): void {
    if (this.kindAt(address, width) === 'flash') this.onFlashStore?.(address, value, width);
    else this.write(address, value, width);
  }

  /** A live window on a stretch of RAM or flash. */
  bytes(address: Address, size: number): Uint8Array {
    const area = this.reach(address, size);
    if (area === undefined) throw new UnmappedAddressError(address);
    return new Uint8Array(area.view.buffer, area.view.byteOffset + address - area.address, size);
  }

  /** Runs `action`, and then takes back what `write` and `store` did to RAM and flash in it. */
  undoing<Result>(action: () => Result): Result {
    const outer = this.undoSteps;
    const steps: (() => void)[] = (this.undoSteps = []);
    try {
      return action();
    } finally {
      this.undoSteps = outer;
      for (const step of steps.reverse()) step();
    }
  }

  /** Calls every `onFirstAccess` that is still to come. A processor does so before it goes to the backing store. */
  fillIn(): void {
    if (this.unfilled.length > 0) this.fillInFor(0, Infinity);
  }

  /** The bit that `address` stands for, if it is in a bit-band alias. */
  aliasAt(address: Address, width: Width): AliasedBit | undefined {
    return aliasedBit(this.bitBands, address, width);
  }

  private addArea(region: Region): Area {
    const clash = this.areas.find((each) => overlaps(each, region.address, region.size));
    if (clash !== undefined)
      throw new RangeError(
        `The RAM at ${formatRegion(region)} lies partly in the memory at ${formatRegion(clash)}. It must lie wholly inside or outside.`,
      );
    const area: Area = { ...region, kind: 'ram', view: new DataView(new ArrayBuffer(region.size)) };
    this.areas.push(area);
    return area;
  }

  private restorerOf(area: Area, address: Address, width: Width): () => void {
    const value = readArea(area, address, width);
    return () => writeArea(area, address, value, width);
  }

  private areaAt(address: Address, size: number): Area | undefined {
    if (this.lastArea !== undefined && holds(this.lastArea, address, size)) return this.lastArea;
    for (const area of this.areas) if (holds(area, address, size)) return (this.lastArea = area);
    return undefined;
  }

  private reach(address: Address, size: number): Area | undefined {
    if (this.unfilled.length > 0) this.fillInFor(address, size);
    return this.areaAt(address, size);
  }

  private fillInFor(address: Address, size: number): void {
    const due = this.unfilled.filter((region) => overlaps(region, address, size));
    if (due.length > 0) this.unfilled = this.unfilled.filter((region) => !due.includes(region));
    for (const { fill } of due) fill();
  }

  private deviceAt(address: Address, width: Width): Device {
    for (const device of this.devices) if (holds(device, address, width)) return device;
    if (this.fallback !== undefined && holds(this.fallback, address, width)) return this.fallback;
    throw new UnmappedAddressError(address);
  }
}
