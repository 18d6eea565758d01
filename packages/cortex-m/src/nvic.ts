import {
  type Board,
  checkIrq,
  Fault,
  type Handler,
  type InterruptController,
  InterruptLine,
  type InterruptSnapshot,
} from '@rtos/core';

/** What tells one Cortex-M core's NVIC from another's. */
export interface NvicShape {
  readonly lineCount: number;
  readonly priorityBits: number;
  /** Armv7-M has PRIGROUP, and Armv6-M does not. */
  readonly hasGrouping: boolean;
}

/** The level of thread mode, below every priority. */
const THREAD_LEVEL = 256;

/**
 * The nested vectored interrupt controller, with the core's two masks. Lower numbers are more urgent. Tail chaining needs
 * no code: a return lowers the execution level, and the board dispatches again before the thread gets a step.
 */
export class Nvic implements InterruptController {
  basepri: number = 0;
  primask: boolean = false;
  prigroup: number = 0;
  /** The ones in a priority register that the device implements. */
  readonly implementedBits: number;
  /** The enabled, pending line that would be taken first, masks aside. */
  next: InterruptLine | undefined = undefined;
  /** The innermost last. */
  readonly activeLines: InterruptLine[] = [];

  /** Lines come to be as they are first touched, and stay in order of exception number. */
  private readonly lines: InterruptLine[] = [];
  private groupBits: number = 0xfe;
  private activeLevel: number = THREAD_LEVEL;
  /** What an exception must be more urgent than, given the active handlers and the masks. */
  private executionLevel: number = THREAD_LEVEL;
  private pendingCount: number = 0;

  constructor(
    private readonly board: Board,
    readonly shape: NvicShape,
  ) {
    this.implementedBits = (0xff00 >> shape.priorityBits) & 0xff;
  }

  get priorityBits(): number {
    return this.shape.priorityBits;
  }

  /** The line whose handler is running. */
  get current(): InterruptLine | undefined {
    return this.activeLines.at(-1);
  }

  /** No handler is active, and nothing is masked. */
  get isAtThreadLevel(): boolean {
    return this.executionLevel === THREAD_LEVEL;
  }

  /** A line, if it has ever been touched. The core's own exceptions have negative numbers, as in CMSIS. */
  find(irq: number): InterruptLine | undefined {
    for (const line of this.lines) if (line.irq === irq) return line;
    return undefined;
  }

  line(irq: number): InterruptLine {
    return this.find(irq) ?? this.addLine(irq);
  }

  connect(irq: number, priority: number, handler: Handler): void {
    this.deviceLine(irq).connect(handler, this.implemented(priority));
    this.arbitrate();
  }

  setPending(irq: number): void {
    this.pend(this.deviceLine(irq));
  }

  clearPending(irq: number): void {
    this.unpend(this.deviceLine(irq));
  }

  setEnabled(irq: number, enabled: boolean): void {
    const line = this.deviceLine(irq);
    line.configure(enabled, line.priority);
    this.arbitrate();
  }

  setPriority(irq: number, priority: number): void {
    this.prioritise(this.deviceLine(irq), priority);
  }

  setPriorityGrouping(grouping: number): void {
    if (!this.shape.hasGrouping) return;
    this.prigroup = grouping & 7;
    this.groupBits = (0xfe << this.prigroup) & 0xff;
    this.findActiveLevel();
    this.update();
  }

  inspect(): InterruptSnapshot[] {
    return InterruptLine.inspect(this.lines);
  }

  pend(line: InterruptLine): void {
    if (!line.pending) this.pendingCount++;
    line.pend();
    if (this.pendingCount > 1 || !line.enabled) return this.arbitrate();
    this.next = line;
    this.board.dispatchNeeded = this.canPreempt(line);
  }

  unpend(line: InterruptLine): void {
    if (line.pending) this.pendingCount--;
    line.clear();
    this.arbitrate();
  }

  prioritise(line: InterruptLine, priority: number): void {
    line.configure(line.enabled, this.implemented(priority));
    this.findActiveLevel();
    this.arbitrate();
  }

  setBasepri(level: number): void {
    this.basepri = level & this.implementedBits;
    this.update();
  }

  setPrimask(masked: boolean): void {
    this.primask = masked;
    this.update();
  }

  /** Only the group part of a priority counts for preemption. The rest only orders what is pending. */
  canPreempt({ priority }: InterruptLine): boolean {
    return (priority & this.groupBits) < this.executionLevel;
  }

  /** Exception entry. */
  enter(): void {
    const line = this.next as InterruptLine;
    const handler = line.activate();
    this.activeLines.push(line);
    this.activeLevel = line.priority & this.groupBits;
    if (--this.pendingCount > 0) this.arbitrate();
    else {
      this.next = undefined;
      this.update();
    }
    this.board.enterHandler(handler);
  }

  /** Exception return. */
  leave(): void {
    (this.activeLines.pop() as InterruptLine).active = false;
    this.findActiveLevel();
    this.update();
  }

  private arbitrate(): void {
    let next: InterruptLine | undefined;
    for (const line of this.lines) {
      if (line.pending && line.enabled && (next === undefined || line.priority < next.priority)) next = line;
    }
    this.next = next;
    this.update();
  }

  private update(): void {
    const { activeLevel, basepri, next } = this;
    const maskLevel = this.primask ? 0 : basepri === 0 ? THREAD_LEVEL : basepri & this.groupBits;
    this.executionLevel = maskLevel < activeLevel ? maskLevel : activeLevel;
    this.board.dispatchNeeded = next !== undefined && this.canPreempt(next);
  }

  private findActiveLevel(): void {
    let level = THREAD_LEVEL;
    for (const { priority } of this.activeLines) level = Math.min(level, priority & this.groupBits);
    this.activeLevel = level;
  }

  private deviceLine(irq: number): InterruptLine {
    return this.line(checkIrq(irq, this.shape.lineCount));
  }

  private addLine(irq: number): InterruptLine {
    const line = new InterruptLine(this.board, irq);
    this.lines.push(line);
    this.lines.sort((a, b) => a.irq - b.irq);
    return line;
  }

  private implemented(priority: number): number {
    if (Number.isInteger(priority) && priority >= 0 && priority <= 0xff)
      return priority & this.implementedBits;
    throw new Fault('invalid-argument', {
      message: `${priority} is not an interrupt priority.`,
      fix: 'Give the value of the priority register, from 0 (the most urgent) to 255.',
    });
  }
}
