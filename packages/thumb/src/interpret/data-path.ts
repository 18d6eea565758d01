import { type Address, type Memory, UnmappedAddressError, type Width } from '@rtos/memory';
import { type Banks, CODE, type MappedBank, offsetIn, WATCHED_READ, WATCHED_WRITE } from '../banks';
import { Abort, type Access } from '../fault';
import type { State } from '../state';
import { UNALIGN_TRP } from '../system-registers';
import type { AccessListener, Watches } from '../watches';
import type { Site } from './site';
import type { Sites } from './sites';

/** Whether the MPU allows an access to every one of these bytes. */
export type AccessCheck = (address: Address, size: number, access: Access, isPrivileged: boolean) => boolean;

/** Told of every access, before it is made. `bank` is missing for a device. */
export interface AccessRecorder {
  record(address: number, width: Width, bank: MappedBank | undefined, isWrite: boolean): void;
  /** Something else has happened that the outside may notice. */
  spoil(): void;
  /** The device that is being read will not notice after all. */
  excuse(): void;
}

const SYSTEM_CONTROL_SPACE = 0xe000_e000;
const STIR = 0xe000_ef00;
const USERSETMPEND = 1 << 1;

/** The interpreter's loads and stores, with every check. Addresses are signed. */
export class DataPath {
  check: AccessCheck | undefined;
  recorder: AccessRecorder | undefined;
  overhear: AccessListener | undefined;
  /** The instruction whose accesses these are. An exception's frame has none. */
  site: Site | undefined;
  isOnTrial = false;

  constructor(
    private readonly memory: Memory,
    private readonly banks: Banks,
    private readonly state: State,
    private readonly sites: Sites,
    private readonly watches: Watches,
  ) {}

  get trapsUnaligned(): boolean {
    return !this.state.features.main || (this.state.system.ccr & UNALIGN_TRP) !== 0;
  }

  /** Whether the MPU has nothing against any access to flash and RAM. Translated code does not ask it. */
  get areBanksOpen(): boolean {
    const { check, state } = this;
    if (check === undefined) return true;
    return (state.areBanksOpen ??= this.banks.all.every(({ address, size, isFlash }) => {
      const allows = (access: Access): boolean => check(address, size, access, state.isPrivileged);
      const holdsCode = isFlash || (this.banks.shadowBitsInUse & CODE) !== 0;
      return allows('read') && (isFlash || allows('write')) && (!holdsCode || allows('execute'));
    }));
  }

  load(address: number, width: Width, isUnprivileged = false): number {
    const bank = this.begin(address, width, 'read', isUnprivileged);
    this.overhear?.(address >>> 0, width, false, 0);
    if (bank === undefined) return this.accessElsewhere(address >>> 0, width, undefined, isUnprivileged);
    const offset = offsetIn(bank, address);
    const value = this.banks.read(offset, width);
    if (this.banks.isMarked(offset, width, WATCHED_READ)) this.report(address, offset, width, false, value);
    else this.notePlain(bank);
    return value;
  }

  store(address: number, value: number, width: Width, isUnprivileged = false): void {
    const bank = this.begin(address, width, 'write', isUnprivileged);
    this.overhear?.(address >>> 0, width, true, (value & (-1 >>> (32 - 8 * width))) >>> 0);
    if (bank === undefined) return void this.accessElsewhere(address >>> 0, width, value, isUnprivileged);
    const offset = offsetIn(bank, address);
    const isMarked = this.banks.isMarked(offset, width, WATCHED_WRITE | CODE);
    if (isMarked) {
      this.report(address, offset, width, true, value);
      if (this.banks.isMarked(offset, width, CODE)) this.sites.forget(address, width);
    }
    if (bank.isFlash) return void this.accessElsewhere(address >>> 0, width, value, isUnprivileged);
    if (!isMarked) this.notePlain(bank);
    if (this.isOnTrial) this.memory.store(address >>> 0, value, width);
    else this.banks.write(offset, value, width);
  }

  /** For an exception's frame. */
  loadAll(address: number, words: Int32Array, isUnprivileged: boolean): void {
    const offset = this.plainOffset(address, 4 * words.length, false);
    const { view } = this.banks;
    this.site = undefined;
    if (offset === undefined)
      for (let i = 0; i < words.length; i++) words[i] = this.load((address + 4 * i) | 0, 4, isUnprivileged);
    else for (let i = 0; i < words.length; i++) words[i] = view.getInt32(offset + 4 * i, true);
  }

  storeAll(address: number, words: Int32Array): void {
    const offset = this.plainOffset(address, 4 * words.length, true);
    const { view } = this.banks;
    this.site = undefined;
    if (offset === undefined) words.forEach((word, i) => this.store((address + 4 * i) | 0, word, 4));
    else for (let i = 0; i < words.length; i++) view.setInt32(offset + 4 * i, words[i] as number, true);
  }

  requireAlignment(address: number, width: Width, access: Access): void {
    if (address & (width - 1)) throw new Abort({ kind: 'unaligned', address: address >>> 0, access });
  }

  requirePermission(address: number, size: number, access: Access, isUnprivileged = false): void {
    if (this.check?.(address >>> 0, size, access, this.state.isPrivileged && !isUnprivileged) === false)
      throw new Abort({ kind: 'protection', address: address >>> 0, access });
  }

  private begin(
    address: number,
    width: Width,
    access: Access,
    isUnprivileged: boolean,
  ): MappedBank | undefined {
    if (address & (width - 1) && this.trapsUnaligned) this.requireAlignment(address, width, access);
    if (this.check !== undefined) this.requirePermission(address, width, access, isUnprivileged);
    const bank = this.banks.at(address, width);
    this.recorder?.record(address, width, bank, access === 'write');
    return bank;
  }

  /** Where aligned words lie in the store, if nothing is special about any of them. */
  private plainOffset(address: number, bytes: number, isWrite: boolean): number | undefined {
    const bank = this.banks.at(address, bytes);
    if (bank === undefined || bank.isFlash || this.check !== undefined || this.isOnTrial) return undefined;
    const offset = offsetIn(bank, address);
    const bits = this.banks.shadowBitsInUse & (isWrite ? WATCHED_WRITE | CODE : WATCHED_READ);
    if (bits !== 0)
      for (let at = offset; at < offset + bytes; at += 4)
        if (this.banks.isMarked(at, 4, bits)) return undefined;
    return offset;
  }

  private notePlain({ bit }: MappedBank): void {
    const { site } = this;
    if (site === undefined || (site.banks & bit) !== 0) return;
    site.banks |= bit;
    site.hasMadeSpecialAccess ||= bit === 0;
    site.noteChange();
  }

  private report(address: number, offset: number, width: Width, isWrite: boolean, value: number): void {
    if (this.site !== undefined) this.site.hasMadeSpecialAccess = true;
    if (this.isOnTrial) return;
    this.watches.report(address >>> 0, offset, width, isWrite, (value & (-1 >>> (32 - 8 * width))) >>> 0);
  }

  /** A load, unless there is a `value`. */
  private accessElsewhere(
    address: Address,
    width: Width,
    value: number | undefined,
    isUnprivileged: boolean,
  ): number {
    const access = value === undefined ? 'read' : 'write';
    if (this.site !== undefined) this.site.hasMadeSpecialAccess = true;
    if ((isUnprivileged || !this.state.isPrivileged) && this.needsPrivilege(address))
      throw new Abort({ kind: 'bus', address, access });
    try {
      if (address % width === 0) return this.transfer(address, width, value);
      let loaded = 0;
      for (let index = 0; index < width; index++)
        loaded |= this.transfer((address + index) >>> 0, 1, value && value >>> (8 * index)) << (8 * index);
      return loaded;
    } catch (error) {
      throw error instanceof UnmappedAddressError ? new Abort({ kind: 'bus', address, access }) : error;
    }
  }

  private transfer(address: Address, width: Width, value: number | undefined): number {
    if (value === undefined) return this.memory.load(address, width) | 0;
    this.state.recheckFpu();
    this.memory.store(address, (value & (-1 >>> (32 - 8 * width))) >>> 0, width);
    return 0;
  }

  private needsPrivilege(address: Address): boolean {
    if (address === STIR) return (this.state.system.ccr & USERSETMPEND) === 0;
    return address >>> 12 === SYSTEM_CONTROL_SPACE >>> 12;
  }
}
