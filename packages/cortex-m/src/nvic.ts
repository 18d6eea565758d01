import {
  type Board,
  checkIrq,
  Fault,
  type Handler,
  type InterruptController,
  InterruptLine,
  type InterruptSnapshot,
} from '@rtos/core';
import { exceptionNumberOf, isAlwaysEnabled, NMI, priorityAtReset } from './exceptions';
import type { HardwareHooks } from './hooks';

/** What tells one Cortex-M core's NVIC from another's. */
export interface NvicShape {
  readonly lineCount: number;
  readonly priorityBits: number;
  /** Armv7-M has PRIGROUP, and Armv6-M does not. */
  readonly hasGrouping: boolean;
}

/** Thread mode runs below every priority. */
const THREAD_PRIORITY = 256;

const goesBefore = (a: InterruptLine, b: InterruptLine): boolean =>
  a.priority < b.priority || (a.priority === b.priority && a.irq < b.irq);

/**
 * The nested vectored interrupt controller, with the core's masks. Lower numbers are more urgent. Tail chaining needs
 * no code: a return lowers the execution priority, and the board dispatches again before the thread gets a step.
 */
export class Nvic implements InterruptController {
  basepri: number = 0;
  primask: boolean = false;
  faultmask: boolean = false;
  prigroup: number = 0;
  /** The ones in a priority register that the device implements. */
  readonly implementedBits: number;
  /** The enabled, pending line that would be taken first, masks aside. */
  next: InterruptLine | undefined = undefined;
  /** The innermost last. */
  readonly activeLines: InterruptLine[] = [];

  /** By exception number. Lines come to be as they are first touched. */
  private readonly lines: (InterruptLine | undefined)[] = [];
  private readonly pendingLines: InterruptLine[] = [];
  private groupBits: number = 0xfe;
  private activePriority: number = THREAD_PRIORITY;

  constructor(
    private readonly board: Board,
    readonly shape: NvicShape,
    private readonly hooks: HardwareHooks = {},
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

  /** What an exception must be more urgent than, given the active handlers and the masks. */
  get executionPriority(): number {
    return this.underPrimask(this.underOtherMasks(this.activePriority, this.faultmask));
  }

  /** Whether a return from the running handler would enter another at once. */
  get willTailChain(): boolean {
    const { next, current } = this;
    if (next === undefined) return false;
    const outerPriority = this.priorityOfActive(this.activeLines.length - 1);
    const faultmask = this.faultmask && current?.irq === NMI;
    return this.groupPriorityOf(next) < this.underPrimask(this.underOtherMasks(outerPriority, faultmask));
  }

  /** No handler is active, and nothing is masked. */
  get isAtThreadLevel(): boolean {
    return this.executionPriority === THREAD_PRIORITY;
  }

  /** What ends a WFI: an exception that would be taken if PRIMASK were clear. */
  get hasWakeUp(): boolean {
    const { next } = this;
    return (
      next !== undefined &&
      this.groupPriorityOf(next) < this.underOtherMasks(this.activePriority, this.faultmask)
    );
  }

  /** @internal Whether any of the device's lines is pending, enabled or not. */
  get hasPendingDeviceLine(): boolean {
    return this.pendingLines.some(({ irq }) => irq >= 0);
  }

  /** A line, if it has ever been touched. The core's own exceptions have negative numbers, as in CMSIS. */
  find(irq: number): InterruptLine | undefined {
    return this.lines[exceptionNumberOf(irq)];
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
    this.enable(this.deviceLine(irq), enabled);
  }

  setPriority(irq: number, priority: number): void {
    this.prioritise(this.deviceLine(irq), priority);
  }

  setPriorityGrouping(grouping: number): void {
    if (!this.shape.hasGrouping) return;
    this.prigroup = grouping & 7;
    this.groupBits = (0xfe << this.prigroup) & 0xff;
    this.findActivePriority();
    this.update();
  }

  inspect(): InterruptSnapshot[] {
    return InterruptLine.inspect(this.lines.filter((line) => line !== undefined));
  }

  enable(line: InterruptLine, enabled: boolean): void {
    if (enabled && line.handler === undefined) this.findHandler(line, true);
    line.configure(enabled, line.priority);
    this.arbitrate();
  }

  pend(line: InterruptLine): void {
    if (line.handler === undefined) this.findHandler(line, line.enabled);
    if (!line.pending) this.pendingLines.push(line);
    line.pend();
    this.arbitrate();
  }

  unpend(line: InterruptLine): void {
    if (line.pending) this.removePending(line);
    line.clear();
    this.arbitrate();
  }

  prioritise(line: InterruptLine, priority: number): void {
    line.configure(line.enabled, this.implemented(priority));
    this.findActivePriority();
    this.arbitrate();
  }

  setBasepri(priority: number): void {
    this.basepri = priority & this.implementedBits;
    this.update();
  }

  setPrimask(masked: boolean): void {
    this.primask = masked;
    this.update();
  }

  /** It can be set only while nothing as urgent as HardFault runs. */
  setFaultmask(masked: boolean): void {
    if (masked && this.executionPriority < 0) return;
    this.faultmask = masked;
    this.update();
  }

  canPreempt(line: InterruptLine): boolean {
    return this.groupPriorityOf(line) < this.executionPriority;
  }

  /** Exception entry. */
  enter(): void {
    this.hooks.beforeEntry?.(this.next as InterruptLine);
    const line = this.next as InterruptLine;
    const handler = line.activate();
    this.removePending(line);
    this.activeLines.push(line);
    this.activePriority = this.groupPriorityOf(line);
    this.arbitrate();
    this.board.enterHandler(handler);
  }

  /** Exception return. */
  leave(): void {
    const line = this.activeLines.pop() as InterruptLine;
    line.active = false;
    if (line.irq !== NMI) this.faultmask = false;
    this.findActivePriority();
    this.update();
    this.hooks.afterReturn?.(line);
  }

  /** Only the group part of a priority counts for preemption. The rest only orders what is pending. */
  private groupPriorityOf({ priority }: InterruptLine): number {
    return priority < 0 ? priority : priority & this.groupBits;
  }

  private underPrimask(priority: number): number {
    return this.primask && priority > 0 ? 0 : priority;
  }

  private underOtherMasks(priority: number, faultmask: boolean): number {
    const { basepri } = this;
    const boosted = faultmask ? -1 : basepri === 0 ? THREAD_PRIORITY : basepri & this.groupBits;
    return boosted < priority ? boosted : priority;
  }

  private arbitrate(): void {
    const { pendingLines } = this;
    let next: InterruptLine | undefined;
    for (let index = 0; index < pendingLines.length; index++) {
      const line = pendingLines[index] as InterruptLine;
      if (line.enabled && (next === undefined || goesBefore(line, next))) next = line;
    }
    this.next = next;
    this.board.dispatchNeeded = next !== undefined && this.canPreempt(next);
  }

  /** After a change that leaves `next` as it was. */
  private update(): void {
    if (this.next !== undefined) this.board.dispatchNeeded = this.canPreempt(this.next);
  }

  private findActivePriority(): void {
    this.activePriority = this.priorityOfActive(this.activeLines.length);
  }

  /** The most urgent among the outermost `count` handlers, since a handler's priority can change while it runs. */
  private priorityOfActive(count: number): number {
    let priority = THREAD_PRIORITY;
    for (let depth = 0; depth < count; depth++)
      priority = Math.min(priority, this.groupPriorityOf(this.activeLines[depth] as InterruptLine));
    return priority;
  }

  private removePending(line: InterruptLine): void {
    const last = this.pendingLines.pop() as InterruptLine;
    if (last !== line) this.pendingLines[this.pendingLines.indexOf(line)] = last;
  }

  /** @internal Gives a device's line its handler from the vector table, if it has none yet. */
  wire(irq: number): void {
    const line = this.deviceLine(irq);
    if (line.handler === undefined) this.findHandler(line, line.enabled);
  }

  private findHandler(line: InterruptLine, enabled: boolean): void {
    const handler = this.hooks.handlerFor?.(line.irq);
    if (handler) line.connect(handler, line.priority).configure(enabled, line.priority);
  }

  private deviceLine(irq: number): InterruptLine {
    return this.line(checkIrq(irq, this.shape.lineCount));
  }

  private addLine(irq: number): InterruptLine {
    const line = new InterruptLine(this.board, irq);
    line.configure(isAlwaysEnabled(irq), priorityAtReset(irq));
    return (this.lines[exceptionNumberOf(irq)] = line);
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
