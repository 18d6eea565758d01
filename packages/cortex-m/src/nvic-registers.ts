import type { Address } from '@rtos/core';
import { BUS_FAULT, DEBUG_MONITOR, MEM_MANAGE, PENDSV, SVCALL, SYSTICK, USAGE_FAULT } from './exceptions';
import type { Nvic } from './nvic';
import { REGISTERS } from './registers';

const BIT_ROW_BYTES = 0x80;
/** SHPR1's first byte is MemManage's. */
const IRQ_AT_SHPR1 = MEM_MANAGE;
const BASELINE_HANDLERS: readonly number[] = [SVCALL, PENDSV, SYSTICK];
const MAINLINE_HANDLERS: readonly number[] = [
  ...BASELINE_HANDLERS,
  MEM_MANAGE,
  BUS_FAULT,
  USAGE_FAULT,
  DEBUG_MONITOR,
];

/** A row of registers with one bit for each line. Writing a zero does nothing. */
interface BitRow {
  readonly shows: 'enabled' | 'pending' | 'active';
  readonly onOne?: (nvic: Nvic, irq: number) => void;
}

const BIT_ROWS: Readonly<Record<Address, BitRow>> = {
  [REGISTERS.NVIC_ISER]: { shows: 'enabled', onOne: (nvic, irq) => nvic.setEnabled(irq, true) },
  [REGISTERS.NVIC_ICER]: { shows: 'enabled', onOne: (nvic, irq) => nvic.setEnabled(irq, false) },
  [REGISTERS.NVIC_ISPR]: { shows: 'pending', onOne: (nvic, irq) => nvic.setPending(irq) },
  [REGISTERS.NVIC_ICPR]: { shows: 'pending', onOne: (nvic, irq) => nvic.clearPending(irq) },
  [REGISTERS.NVIC_IABR]: { shows: 'active' },
};

/** The registers that have a bit or a byte for each line: the NVIC's, and SHPR1 to SHPR3 for the core's own. */
export class NvicRegisters {
  constructor(
    private readonly nvic: Nvic,
    private readonly isMainline: boolean,
  ) {}

  readWord(address: Address): number {
    const { nvic } = this;
    let word = 0;
    for (const [bit, irq, row] of this.bitsAt(address)) if (nvic.find(irq)?.[row.shows]) word |= 1 << bit;
    for (const [shift, irq] of this.prioritiesAt(address)) word |= (nvic.find(irq)?.priority ?? 0) << shift;
    return word >>> 0;
  }

  writeWord(address: Address, value: number, laneMask: number): void {
    const { nvic } = this;
    for (const [, irq, row] of this.bitsAt(address, value)) row.onOne?.(nvic, irq);
    for (const [shift, irq] of this.prioritiesAt(address)) {
      if ((laneMask >>> shift) & 1) nvic.prioritise(nvic.line(irq), (value >>> shift) & 0xff);
    }
  }

  /** What a write to STIR does. */
  trigger(irq: number): void {
    if (this.isMainline && this.isDevice(irq)) this.nvic.setPending(irq);
  }

  private isDevice(irq: number): boolean {
    return irq >= 0 && irq < this.nvic.shape.lineCount;
  }

  /** The lines that have one of `bits` in the word at `address`. */
  private *bitsAt(address: Address, bits: number = -1): Iterable<[bit: number, irq: number, row: BitRow]> {
    const offset = address % BIT_ROW_BYTES;
    const row = BIT_ROWS[address - offset];
    if (row === undefined || (row.shows === 'active' && !this.isMainline)) return;
    for (let bit = 0; bit < 32 && this.isDevice(offset * 8 + bit); bit++)
      if (bits & (1 << bit)) yield [bit, offset * 8 + bit, row];
  }

  /** The lines that have their priority in the word at `address`. */
  private *prioritiesAt(address: Address): Iterable<[shift: number, irq: number]> {
    const isCores = address >= REGISTERS.SHPR1;
    const first = isCores ? IRQ_AT_SHPR1 + address - REGISTERS.SHPR1 : address - REGISTERS.NVIC_IPR;
    const handlers = this.isMainline ? MAINLINE_HANDLERS : BASELINE_HANDLERS;
    for (let lane = 0; lane < 4; lane++)
      if (isCores ? handlers.includes(first + lane) : this.isDevice(first + lane))
        yield [8 * lane, first + lane];
  }
}
