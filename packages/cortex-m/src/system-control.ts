import type { Address, InterruptLine } from '@rtos/core';
import type { Device } from '@rtos/memory';
import { exceptionNumberOf, PENDSV, SVCALL, SYSTICK } from './exceptions';
import type { Nvic } from './nvic';
import { REGISTERS } from './registers';
import type { SysTick } from './systick';

const RETTOBASE = 1 << 11;
const ISRPENDING = 1 << 22;
const PENDSTCLR = 1 << 25;
const PENDSTSET = 1 << 26;
const PENDSVCLR = 1 << 27;
const PENDSVSET = 1 << 28;
const AIRCR_WRITE_KEY = 0x05fa;
const AIRCR_READ_KEY = 0xfa05;
const BIT_ROW_BYTES = 0x80;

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

/** The system control space. What is not modelled reads as zero and ignores writes. */
export class SystemControl implements Device {
  readonly address: Address = 0xe000_e000;
  readonly size: number = 0x1000;

  constructor(
    private readonly nvic: Nvic,
    private readonly sysTick: SysTick,
    private readonly cpuId: number,
  ) {}

  readWord(address: Address): number {
    const { nvic, sysTick } = this;
    switch (address) {
      case REGISTERS.SYST_CSR:
        return sysTick.control;
      case REGISTERS.SYST_RVR:
        return sysTick.reload;
      case REGISTERS.SYST_CVR:
        return sysTick.current;
      case REGISTERS.CPUID:
        return this.cpuId;
      case REGISTERS.ICSR:
        return this.interruptState();
      case REGISTERS.AIRCR:
        return ((AIRCR_READ_KEY << 16) | (nvic.prigroup << 8)) >>> 0;
    }
    let word = 0;
    for (const [bit, irq, row] of this.bitsAt(address)) if (nvic.find(irq)?.[row.shows]) word |= 1 << bit;
    for (const [shift, irq] of this.prioritiesAt(address)) word |= (nvic.find(irq)?.priority ?? 0) << shift;
    return word >>> 0;
  }

  afterLoad(address: Address): void {
    if (address === REGISTERS.SYST_CSR) this.sysTick.clearFlag();
  }

  writeWord(address: Address, value: number, laneMask: number): void {
    const { nvic, sysTick } = this;
    const merged = (this.readWord(address) & ~laneMask) | value;
    if (address === REGISTERS.SYST_CSR) sysTick.control = merged;
    if (address === REGISTERS.SYST_RVR) sysTick.reload = merged;
    if (address === REGISTERS.SYST_CVR) sysTick.restart();
    if (address === REGISTERS.ICSR) this.pendCoreExceptions(value);
    if (address === REGISTERS.AIRCR && value >>> 16 === AIRCR_WRITE_KEY)
      nvic.setPriorityGrouping(value >>> 8);
    if (address === REGISTERS.STIR && nvic.shape.hasGrouping && this.isDevice(value & 0x1ff))
      nvic.setPending(value & 0x1ff);
    for (const [bit, irq, row] of this.bitsAt(address)) if (value & (1 << bit)) row.onOne?.(nvic, irq);
    for (const [shift, irq] of this.prioritiesAt(address)) {
      if ((laneMask >>> shift) & 1) nvic.prioritise(nvic.line(irq), (value >>> shift) & 0xff);
    }
  }

  private interruptState(): number {
    const { nvic } = this;
    const numberOf = (line: InterruptLine | undefined): number => (line ? exceptionNumberOf(line.irq) : 0);
    const devicePending = nvic.inspect().some(({ irq, pending }) => irq >= 0 && pending);
    return (
      numberOf(nvic.current) |
      (nvic.activeLines.length === 1 && nvic.shape.hasGrouping ? RETTOBASE : 0) |
      (numberOf(nvic.next) << 12) |
      (devicePending ? ISRPENDING : 0) |
      (nvic.line(SYSTICK).pending ? PENDSTSET : 0) |
      (nvic.line(PENDSV).pending ? PENDSVSET : 0)
    );
  }

  private pendCoreExceptions(value: number): void {
    const { nvic } = this;
    if (value & PENDSVSET) nvic.pend(nvic.line(PENDSV));
    else if (value & PENDSVCLR) nvic.unpend(nvic.line(PENDSV));
    if (value & PENDSTSET) nvic.pend(nvic.line(SYSTICK));
    else if (value & PENDSTCLR) nvic.unpend(nvic.line(SYSTICK));
  }

  private isDevice(irq: number): boolean {
    return irq >= 0 && irq < this.nvic.shape.lineCount;
  }

  /** The lines that have a bit in the word at `address`. */
  private *bitsAt(address: Address): Iterable<[bit: number, irq: number, row: BitRow]> {
    const offset = address % BIT_ROW_BYTES;
    const row = BIT_ROWS[address - offset];
    for (let bit = 0; row && bit < 32 && this.isDevice(offset * 8 + bit); bit++)
      yield [bit, offset * 8 + bit, row];
  }

  /** The lines that have their priority in the word at `address`. */
  private prioritiesAt(address: Address): [shift: number, irq: number][] {
    if (address === REGISTERS.SHPR2) return [[24, SVCALL]];
    if (address === REGISTERS.SHPR3)
      return [
        [16, PENDSV],
        [24, SYSTICK],
      ];
    const first = address - REGISTERS.NVIC_IPR;
    return this.isDevice(first) ? [0, 1, 2, 3].map((lane) => [8 * lane, first + lane]) : [];
  }
}
