import { type Address, Fault } from '@rtos/core';
import type { Cpu } from '@rtos/cpu';
import { formatAddress } from '@rtos/memory';
import type { ChipMemory } from '../machine/chip-memory';

type Store = NonNullable<ChipMemory['backing']>;
type Bank = Store['banks'][number];

const holds = (bank: Bank, address: Address, size: number): boolean =>
  address >= bank.address && address + size <= bank.address + bank.size;

/** Anything below this is NULL, or a member of a structure at NULL. */
const NULL_PAGE_BYTES = 0x100;
const LONGEST_TEXT_BYTES = 256;
/** Up to here a loop is quicker than a call of `copyWithin`. */
const SHORT_COPY_BYTES = 32;

/** The firmware's memory, as a served call reaches it through the pointers that it was given. */
export class Pointers {
  private readonly banks: readonly Bank[];
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  /** Nearly every pointer is into the same RAM as the last. */
  private lastRam: Bank = { address: 0, size: 0, offset: 0, kind: 'ram' };

  constructor(
    private readonly memory: ChipMemory,
    private readonly cpu: Cpu,
  ) {
    const { banks, wasm } = memory.backing as Store;
    this.banks = banks;
    this.bytes = new Uint8Array(wasm.buffer);
    this.view = new DataView(wasm.buffer);
  }

  read(address: Address, width: 2 | 4 = 4): number {
    const offset = this.offsetOf(address, width, 'read');
    return width === 4 ? this.view.getUint32(offset, true) : this.view.getUint16(offset, true);
  }

  write(address: Address, value: number, width: 2 | 4 = 4): void {
    const offset = this.offsetOf(address, width, 'write');
    if (width === 4) this.view.setUint32(offset, value, true);
    else this.view.setUint16(offset, value, true);
  }

  /** For a result that the caller may decline with NULL. */
  writeUnlessNull(address: Address, value: number, width: 2 | 4 = 4): void {
    if (address !== 0) this.write(address, value, width);
  }

  /** A live window, so its bytes are those of the moment at which they are used. */
  source(address: Address, size: number): Uint8Array {
    const offset = size === 0 ? 0 : this.offsetOf(address, size, 'read');
    return this.bytes.subarray(offset, offset + size);
  }

  target(address: Address, size: number): Uint8Array {
    const offset = size === 0 ? 0 : this.offsetOf(address, size, 'write');
    return this.bytes.subarray(offset, offset + size);
  }

  checkTarget(address: Address, size: number): void {
    this.offsetOf(address, size, 'write');
  }

  text(address: Address, mostBytes: number = LONGEST_TEXT_BYTES): string {
    return address === 0 ? '' : this.memory.textAt(address, mostBytes);
  }

  copy(to: Address, from: Address, size: number): void {
    const { bytes, view } = this;
    const source = this.offsetOf(from, size, 'read');
    const target = this.offsetOf(to, size, 'write');
    if (size > SHORT_COPY_BYTES) bytes.copyWithin(target, source, source + size);
    else if (size % 4 === 0)
      for (let index = 0; index < size; index += 4)
        view.setInt32(target + index, view.getInt32(source + index, true), true);
    else for (let index = 0; index < size; index++) bytes[target + index] = bytes[source + index] as number;
  }

  /** `STM`: `count` registers from number `first` on. */
  store(address: Address, registers: Uint32Array, first: number, count: number): void {
    const offset = this.offsetOf(address, 4 * count, 'write');
    for (let index = 0; index < count; index++)
      this.view.setUint32(offset + 4 * index, registers[first + index] as number, true);
  }

  /** `LDM` */
  load(address: Address, registers: Uint32Array, first: number, count: number): void {
    const offset = this.offsetOf(address, 4 * count, 'read');
    for (let index = 0; index < count; index++)
      registers[first + index] = this.view.getUint32(offset + 4 * index, true);
  }

  /** Where the bytes lie in the chip's store. */
  private offsetOf(address: Address, size: number, verb: 'read' | 'write'): number {
    const bank = holds(this.lastRam, address, size) ? this.lastRam : this.bankOf(address, size, verb);
    return bank.offset + (address - bank.address);
  }

  private bankOf(address: Address, size: number, verb: 'read' | 'write'): Bank {
    const bank = this.banks.find((each) => holds(each, address, size));
    if (bank === undefined || address === 0 || (verb === 'write' && bank.kind !== 'ram'))
      throw this.refusal(verb, address, size);
    if (bank.kind === 'ram') this.lastRam = bank;
    return bank;
  }

  private refusal(verb: 'read' | 'write', address: Address, size: number): Fault {
    const isNull = address < NULL_PAGE_BYTES;
    const place = isNull
      ? 'through a NULL pointer'
      : `at ${formatAddress(address)}, where there is no ${verb === 'read' ? 'memory' : 'RAM'} for them`;
    return new Fault(isNull ? 'null-access' : 'bad-address', {
      message: `${this.cpu.callName} had to ${verb} ${size} bytes ${place}.`,
      fix: 'Give it the address of a variable or a buffer, with & in front of a variable.',
      numbers: { address, size },
    });
  }
}
