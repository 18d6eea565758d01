import type { Address, Board, Cycles } from '@rtos/core';
import type { Device } from '@rtos/memory';
import type { ChipFacts } from './cores';
import { REGISTERS, withBits } from './registers';

const CYCCNTENA = 1 << 0;
const CONTROL_WRITABLE = 0x007f_1fff;
/** NUMCOMP: the four comparators that these cores usually have. */
const CONTROL_FIXED = 0x4000_0000;
const UNLOCK_KEY = 0xc5ac_ce55;
const LOCK_PRESENT = 1 << 0;
const LOCKED = 1 << 1;
const TRCENA = 1 << 24;
const DEMCR_WRITABLE = 0x010d_07f1;

/** The data watchpoint and trace unit, of which the cycle counter works. Its value is worked out from the clock. */
export class Dwt implements Device {
  readonly address: Address = 0xe000_1000;
  readonly size: number = 0x1000;
  /** It lies in the system control space, but its TRCENA is the DWT's and the ITM's power switch. */
  demcr: number = 0;
  private control: number = 0;
  /** Only the Cortex-M7 has the lock, which holds from reset. */
  private isLocked: boolean;
  private heldCount: number = 0;
  private heldAt: Cycles = 0;

  constructor(
    private readonly board: Board,
    private readonly chip: ChipFacts,
    isDebugged: boolean,
  ) {
    this.isLocked = chip.core === 'cortex-m7';
    if (isDebugged && chip.isMainline) this.demcr = TRCENA;
  }

  get isTraceEnabled(): boolean {
    return (this.demcr & TRCENA) !== 0;
  }

  writeDemcr(value: number, laneMask: number): void {
    if (!this.chip.isMainline) return;
    this.hold(this.cycleCount);
    this.demcr = withBits(this.demcr, value, laneMask & DEMCR_WRITABLE);
  }

  readWord(address: Address): number {
    if (!this.chip.isMainline) return 0;
    if (address === REGISTERS.DWT_CYCCNT) return this.cycleCount;
    if (address === REGISTERS.DWT_CTRL) return CONTROL_FIXED | this.control;
    if (address === REGISTERS.DWT_LSR && this.chip.core === 'cortex-m7')
      return LOCK_PRESENT | (this.isLocked ? LOCKED : 0);
    return 0;
  }

  writeWord(address: Address, value: number, laneMask: number): void {
    if (address === REGISTERS.DWT_LAR)
      this.isLocked = this.chip.core === 'cortex-m7' && value >>> 0 !== UNLOCK_KEY;
    if (this.isLocked) return;
    const { cycleCount } = this;
    this.hold(address === REGISTERS.DWT_CYCCNT ? withBits(cycleCount, value, laneMask) : cycleCount);
    if (address === REGISTERS.DWT_CTRL)
      this.control = withBits(this.control, value, laneMask & CONTROL_WRITABLE);
  }

  private get cycleCount(): number {
    const isCounting = this.isTraceEnabled && (this.control & CYCCNTENA) !== 0;
    return (this.heldCount + (isCounting ? this.board.now - this.heldAt : 0)) >>> 0;
  }

  private hold(count: number): void {
    this.heldCount = count;
    this.heldAt = this.board.now;
  }
}
