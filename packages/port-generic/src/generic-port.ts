import {
  type Address,
  type Board,
  type ContextWord,
  type Cycles,
  type Handler,
  type Id,
  InterruptLine,
  type Layout,
  type Mask,
  type Port,
  type Processor,
  type StackImage,
  type Steps,
  tickPeriodOf,
  type TickTimer,
  unbalancedCriticalExit,
} from '@rtos/core';
import { Controller } from './controller';
import { type GenericPortOptions, layoutOf } from './layout';

const UNMASKED: Mask = { level: 0, global: false, nesting: 0 };

/** Handlers never nest. A task switches through a trap that no mask holds off, so each keeps a mask of its own. */
class GenericProcessor implements Processor {
  readonly interrupts: Controller;
  mask: Mask = UNMASKED;

  private readonly trap: InterruptLine;
  private readonly tick: InterruptLine;
  private readonly timer: TickTimer;
  private active: InterruptLine | undefined = undefined;
  private started: boolean = false;
  /** Of the tasks that were switched out while masked. */
  private readonly savedMasks = new Map<Id, Mask>();

  constructor(
    private readonly board: Board,
    private readonly layout: Layout,
  ) {
    this.trap = this.connectCore(-2, 'Switch', 'switch', () => this.switchTasks());
    this.tick = this.connectCore(-1, 'Tick', 'tick', () => board.kernel.tick());
    this.interrupts = new Controller(board, this.tick, this.trap, () => this.update());
    this.timer = board.addTickTimer(
      () => this.pend(this.tick),
      () => !this.active && !this.mask.global,
    );
  }

  dispatch(): void {
    const line = (this.active = this.next as InterruptLine);
    this.update();
    this.board.enterHandler(line.activate());
  }

  returnFromHandler(): void {
    if (this.active) this.active.active = false;
    this.active = undefined;
    this.update();
  }

  enterCritical(): void {
    this.setMask(true, this.mask.nesting + 1);
  }

  exitCritical(): void {
    const nesting = this.mask.nesting - 1;
    if (nesting < 0) throw unbalancedCriticalExit();
    this.setMask(nesting > 0 && this.mask.global, nesting);
  }

  raiseMask(): number {
    const saved = this.mask.global ? 1 : 0;
    this.setMask(true);
    return saved;
  }

  restoreMask(saved: number): void {
    this.setMask(saved !== 0);
  }

  setKernelMask(masked: boolean): void {
    this.setMask(masked);
  }

  setGlobalMask(masked: boolean): void {
    this.setMask(masked);
  }

  checkInterruptPriority(): void {}

  requestSwitch(): void {
    this.pend(this.trap);
  }

  *startScheduler(tickLead: Cycles): Steps {
    const period = tickPeriodOf(this.board.settings);
    this.timer.start(this.board.now + period - tickLead, period);
    this.pend(this.trap);
    yield;
  }

  endScheduler(): void {
    this.timer.stop();
    this.tick.clear();
    this.trap.clear();
    this.update();
  }

  savedContext(entry: Address, parameter: number): ContextWord[] {
    const { pointerSize, stackWordSize, stackGrowth } = this.layout;
    const inPushOrder = [
      { register: 'PC', value: entry, size: pointerSize },
      { register: 'SR', value: 1, size: stackWordSize },
      { register: 'R0', value: parameter, size: pointerSize },
      ...Array.from({ length: 15 }, (_, index) => ({
        register: `R${index + 1}`,
        value: 0,
        size: stackWordSize,
      })),
    ];
    return stackGrowth === 'up' ? inPushOrder : inPushOrder.reverse();
  }

  /** Bit 0 of SR lets interrupts in. */
  registers(stack: StackImage | undefined): Record<string, number> {
    return { SP: stack?.pointer ?? 0, SR: this.active || this.mask.global ? 0 : 1 };
  }

  private get next(): InterruptLine | undefined {
    if (this.active) return undefined;
    if (this.trap.pending) return this.trap;
    return this.mask.global ? undefined : this.interrupts.next;
  }

  private switchTasks(): Steps | undefined {
    const { board, savedMasks } = this;
    let steps: Steps | undefined;
    if (this.started) {
      if (this.mask.global || this.mask.nesting > 0) savedMasks.set(board.threadId, this.mask);
      steps = board.kernel.switchContext();
    } else board.kernel.startFirstTask();
    this.started = true;
    this.mask = savedMasks.get(board.threadId) ?? UNMASKED;
    savedMasks.delete(board.threadId);
    return steps;
  }

  private connectCore(irq: number, name: string, role: Handler['role'], run: Handler['run']): InterruptLine {
    return new InterruptLine(this.board, irq).connect({ id: this.board.newId(), name, role, run }, 0);
  }

  private pend(line: InterruptLine): void {
    line.pend();
    this.update();
  }

  private setMask(global: boolean, nesting: number = this.mask.nesting): void {
    this.mask = { level: 0, global, nesting };
    this.update();
  }

  private update(): void {
    this.board.dispatchNeeded = this.next !== undefined;
  }
}

/**
 * A simple microcontroller.
 *
 * @example const avr = genericPort({ pointerSize: 2, alignment: 1 });
 */
export function genericPort(options: GenericPortOptions = {}): Port {
  const layout = layoutOf(options);
  return { name: 'generic', layout, reset: (board) => new GenericProcessor(board, layout) };
}
