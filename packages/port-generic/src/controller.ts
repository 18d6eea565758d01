import {
  type Board,
  checkIrq,
  type Handler,
  type InterruptController,
  InterruptLine,
  type InterruptSnapshot,
} from '@rtos/core';

const LINE_COUNT = 256;

/** An interrupt controller with one level. Of the lines that wait, the lowest number goes first, and the tick last. */
export class Controller implements InterruptController {
  readonly priorityBits: number = 0;
  private readonly devices: InterruptLine[] = [];

  constructor(
    private readonly board: Board,
    private readonly tick: InterruptLine,
    private readonly trap: InterruptLine,
    private readonly changed: () => void,
  ) {}

  get next(): InterruptLine | undefined {
    return (
      this.devices.find(({ pending, enabled }) => pending && enabled) ??
      (this.tick.pending ? this.tick : undefined)
    );
  }

  connect(irq: number, _priority: number, handler: Handler): void {
    this.change(irq, (line) => line.connect(handler, 0));
  }

  setPending(irq: number): void {
    this.change(irq, (line) => line.pend());
  }

  clearPending(irq: number): void {
    this.change(irq, (line) => line.clear());
  }

  setEnabled(irq: number, enabled: boolean): void {
    this.change(irq, (line) => line.configure(enabled, 0));
  }

  setPriority(): void {}

  setPriorityGrouping(): void {}

  inspect(): InterruptSnapshot[] {
    return InterruptLine.inspect([this.trap, this.tick, ...this.devices]);
  }

  private change(irq: number, action: (line: InterruptLine) => void): void {
    let line = this.devices.find((device) => device.irq === irq);
    if (line === undefined) {
      this.devices.push((line = new InterruptLine(this.board, checkIrq(irq, LINE_COUNT))));
      this.devices.sort((a, b) => a.irq - b.irq);
    }
    action(line);
    this.changed();
  }
}
