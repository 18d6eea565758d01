import type { Address, Board, MemoryAccess, ProtectedRegion } from '@rtos/core';
import type { HardwareHooks } from './hooks';
import { covers, decodeRegion, explainMisalignment, grants } from './mpu-region';
import type { Nvic } from './nvic';
import { isPrivatePeripheral, REGISTERS, withBits } from './registers';

const MPU_ENABLE = 1 << 0;
const HFNMIENA = 1 << 1;
const PRIVDEFENA = 1 << 2;
const RBAR_VALID = 1 << 4;
const RBAR_ADDRESS = 0xffff_ffe0;
const RASR_WRITABLE = 0x173f_ff3f;
const ALL_LANES = 0xffff_ffff;
const SMALLEST_REGION_BYTES = 32;
/** The private peripheral bus is the smallest part of the default map. */
const DEFAULT_MAP_STEP_BYTES = 0x10_0000;
const SYSTEM_SPACE: Address = 0xe000_0000;

/** The default memory map lets anything be read and written, and only code and RAM be executed. */
const defaultMapGrants = (address: Address, access: MemoryAccess): boolean =>
  access !== 'execute' || address < 0x4000_0000 || (address >= 0x6000_0000 && address < 0xa000_0000);

/** Armv7-M's memory protection unit. Where regions overlap, the one with the highest number decides. */
export class Mpu {
  private control: number = 0;
  private selected: number = 0;
  private readonly bases: Address[];
  private readonly attributes: number[];
  private readonly misaligned = new Set<string>();
  /** The highest number first. */
  private decoded: ProtectedRegion[] | undefined = undefined;

  constructor(
    private readonly board: Board,
    private readonly nvic: Nvic,
    readonly regionCount: number,
    private readonly hooks: HardwareHooks,
  ) {
    this.bases = Array<Address>(regionCount).fill(0);
    this.attributes = Array<number>(regionCount).fill(0);
  }

  get isEnabled(): boolean {
    return (this.control & MPU_ENABLE) !== 0;
  }

  /** Whether privileged code has the default map behind the regions. */
  get hasBackground(): boolean {
    return (this.control & PRIVDEFENA) !== 0;
  }

  /** Those that are enabled, from the highest number down. */
  get regions(): readonly ProtectedRegion[] {
    return (this.decoded ??= this.bases
      .flatMap((base, number) => decodeRegion(number, base, this.attributes[number] ?? 0) ?? [])
      .reverse());
  }

  /** The region that decides for an address. */
  regionAt(address: Address): ProtectedRegion | undefined {
    for (const region of this.regions) if (covers(region, address)) return region;
    return undefined;
  }

  /** The first of `size` bytes that the MPU refuses, if it refuses any. */
  firstRefused(
    address: Address,
    size: number,
    access: MemoryAccess,
    isPrivileged: boolean,
  ): Address | undefined {
    const end = address + size;
    for (let byte = address; byte < end; byte = this.nextEdge(byte, end))
      if (!this.allows(byte, access, isPrivileged)) return byte;
    return undefined;
  }

  allows(address: Address, access: MemoryAccess, isPrivileged: boolean): boolean {
    if (!this.isInForce || isPrivatePeripheral(address)) return defaultMapGrants(address, access);
    const region = this.regionAt(address);
    if (region === undefined) return isPrivileged && this.hasBackground && defaultMapGrants(address, access);
    return grants(region, access, isPrivileged) && (access !== 'execute' || address < SYSTEM_SPACE);
  }

  /** @internal */
  readWord(address: Address): number {
    if (this.regionCount === 0) return 0;
    if (address === REGISTERS.MPU_TYPE) return this.regionCount << 8;
    if (address === REGISTERS.MPU_CTRL) return this.control;
    if (address === REGISTERS.MPU_RNR) return this.selected;
    if (isRbar(address)) return (this.bases[this.selected] ?? 0) + this.selected;
    return this.attributes[this.selected] ?? 0;
  }

  /** @internal */
  writeWord(address: Address, value: number, laneMask: number = ALL_LANES): void {
    if (this.regionCount === 0 || address === REGISTERS.MPU_TYPE) return;
    if (address === REGISTERS.MPU_RNR) return void this.select(value);
    const wasEnabled = this.isEnabled;
    if (address === REGISTERS.MPU_CTRL) this.control = withBits(this.control, value, laneMask & 0b111);
    else if (!isRbar(address)) this.change(this.attributes, value, laneMask & RASR_WRITABLE);
    else this.writeRbar(value, laneMask);
    if (wasEnabled || this.isEnabled) this.announce();
    if (!wasEnabled && this.isEnabled) this.reportMisaligned();
  }

  /** Writes MPU_RBAR and MPU_RASR for each region in turn, as one change. */
  loadRegions(regions: readonly (readonly [rbar: Address, rasr: number])[]): void {
    const before = this.regions;
    for (const [rbar, rasr] of regions) {
      this.writeRbar(rbar, ALL_LANES);
      this.change(this.attributes, rasr, RASR_WRITABLE);
    }
    if (this.isEnabled && this.regions !== before) this.announce();
  }

  /** HardFault, NMI and code under FAULTMASK go past it, unless HFNMIENA says otherwise. */
  private get isInForce(): boolean {
    return this.isEnabled && ((this.control & HFNMIENA) !== 0 || this.nvic.executionPriority >= 0);
  }

  /** The next address at which the rights may change, or any from `end` on. */
  private nextEdge(address: Address, end: Address): Address {
    const next = (step: number): Address => address - (address % step) + step;
    if (next(SMALLEST_REGION_BYTES) >= end) return end;
    const edges = this.regions.map((region) => {
      if (address < region.address) return region.address;
      return address < region.address + region.size ? next(Math.max(1, region.size / 8)) : end;
    });
    return Math.min(next(DEFAULT_MAP_STEP_BYTES), ...edges);
  }

  private writeRbar(value: number, laneMask: number): void {
    if (!(value & RBAR_VALID) || this.select(value & 0xf))
      this.change(this.bases, value, laneMask & RBAR_ADDRESS);
  }

  private select(number: number): boolean {
    const exists = number >>> 0 < this.regionCount;
    if (exists) this.selected = number;
    return exists;
  }

  private change(registers: number[], value: number, mask: number): void {
    const old = registers[this.selected] ?? 0;
    registers[this.selected] = withBits(old, value, mask);
    if (registers[this.selected] !== old) this.decoded = undefined;
  }

  /** Not at each write, since a region is half changed between those of its two registers. */
  private reportMisaligned(): void {
    for (const region of this.regions) {
      const base = this.bases[region.number] ?? 0;
      const key = `${base} ${region.size}`;
      if (base === region.address || this.misaligned.has(key)) continue;
      this.misaligned.add(key);
      this.hooks.misalignedRegion?.(explainMisalignment(region, base));
    }
  }

  private announce(): void {
    const { board, isEnabled, hasBackground } = this;
    this.hooks.mpuChanged?.();
    board.emit.regionsChanged?.({
      type: 'regionsChanged',
      at: board.now,
      isEnabled,
      hasBackground,
      regions: isEnabled ? this.regions : [],
    });
  }
}

/** RBAR and RASR come in turn, with three aliases of the pair. */
const isRbar = (address: Address): boolean => (address - REGISTERS.MPU_RBAR) % 8 === 0;
