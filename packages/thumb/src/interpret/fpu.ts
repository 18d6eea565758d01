import { Abort, causeOf } from '../fault';
import { FPSCR_MODES, FPSCR_WRITABLE } from '../float/fpscr';
import type { FloatOperand, FloatStep } from '../float/step';
import { CONTROL, FPSCR, FPU_IS_READY, S0 } from '../layout';
import { FPCA, type State } from '../state';
import { ASPEN, FPCCR_THREAD, FPCCR_USER, LSPACT, LSPEN } from '../system-registers';
import type { DataPath } from './data-path';

/** What an exception's frame holds of the FPU. */
const FRAME_WORDS = [...Array.from({ length: 16 }, (_, index) => S0 + index), FPSCR];

/** Whether the FPU may be used, and whose registers it holds. */
export class Fpu {
  constructor(
    private readonly state: State,
    private readonly data: DataPath,
  ) {}

  /** What comes before every floating-point instruction. */
  use(): void {
    const { state } = this;
    if (state.get(FPU_IS_READY)) return;
    const { system, words } = state;
    const rights = (system.cpacr >> 20) & 3;
    if (rights !== 3 && !(rights === 1 && state.isPrivileged)) throw new Abort({ kind: 'no-coprocessor' });
    if (system.fpccr & LSPACT) this.stackLazily();
    if (system.fpccr & ASPEN && !(state.get(CONTROL) & FPCA)) {
      words[FPSCR] = system.fpdscr & FPSCR_MODES;
      state.setControl(state.get(CONTROL) | FPCA);
    }
    words[FPU_IS_READY] = 1;
  }

  calculate({ result, operands: [a, b, c], exact }: FloatStep): void {
    const { words } = this.state;
    const status = { fpscr: this.state.get(FPSCR) };
    const bits = exact(status, this.bitsOf(a), this.bitsOf(b), this.bitsOf(c));
    words[FPSCR] = status.fpscr;
    words[result.word] = Number(BigInt.asIntN(32, bits));
    if (result.size === 2) words[result.word + 1] = Number(BigInt.asIntN(32, bits >> 32n));
  }

  /** Stacks the registers at `address`, or with lazy stacking only notes that they belong there. */
  stack(address: number): void {
    const { system, isPrivileged, isInHandler } = this.state;
    if (!(system.fpccr & LSPEN)) return this.store(address, false);
    const context = (isPrivileged ? 0 : FPCCR_USER) | (isInHandler ? 0 : FPCCR_THREAD);
    system.fpcar = address >>> 0;
    system.fpccr = ((system.fpccr & ~(FPCCR_USER | FPCCR_THREAD)) | context | LSPACT) >>> 0;
  }

  /** Registers that were never stacked are still in place. */
  unstack(address: number, isUnprivileged: boolean): void {
    const { system, words } = this.state;
    if (system.fpccr & LSPACT) return void (system.fpccr = (system.fpccr & ~LSPACT) >>> 0);
    const values = FRAME_WORDS.map((_, index) =>
      this.data.load((address + 4 * index) | 0, 4, isUnprivileged),
    );
    FRAME_WORDS.forEach((word, index) => (words[word] = values[index] ?? 0));
    words[FPSCR] = this.state.get(FPSCR) & FPSCR_WRITABLE;
  }

  private stackLazily(): void {
    const { system } = this.state;
    const { site } = this.data;
    this.data.site = undefined;
    try {
      this.store(system.fpcar, (system.fpccr & FPCCR_USER) !== 0);
    } catch (thrown) {
      throw new Abort({ ...causeOf(thrown), access: 'lazy-stacking' });
    } finally {
      this.data.site = site;
      system.fpccr = (system.fpccr & ~LSPACT) >>> 0;
    }
  }

  private store(address: number, isUnprivileged: boolean): void {
    FRAME_WORDS.forEach((word, index) =>
      this.data.store((address + 4 * index) | 0, this.state.get(word), 4, isUnprivileged),
    );
  }

  private bitsOf(operand: FloatOperand | undefined): bigint {
    if (operand === undefined) return 0n;
    const { word, size, isNegated } = operand;
    const top = BigInt((this.state.get(word + size - 1) ^ (isNegated ? 1 << 31 : 0)) >>> 0);
    return size === 1 ? top : (top << 32n) | BigInt(this.state.get(word) >>> 0);
  }
}
