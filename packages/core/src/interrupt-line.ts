import { Fault } from './errors';
import type { Board, Handler } from './port';
import type { InterruptSnapshot } from './state';

/**
 * One input of an interrupt controller, for ports to build on. It keeps the bits and tells observers of each change,
 * which leaves the port only to choose among its lines. Until it has a handler, observers know nothing of it.
 */
export class InterruptLine {
  handler: Handler | undefined = undefined;
  priority: number = 0;
  enabled: boolean = false;
  pending: boolean = false;
  active: boolean = false;

  constructor(
    private readonly board: Board,
    /** Negative for the core's own. */
    readonly irq: number,
  ) {}

  /** Gives it a handler, and enables it. */
  connect(handler: Handler, priority: number): this {
    const { irq, board } = this;
    if (this.handler !== undefined) {
      throw new Fault('invalid-argument', {
        message: `Interrupt "${handler.name}" was given line ${irq}, which "${this.handler.name}" has already.`,
        fix: 'Give each interrupt a number of its own.',
        objects: [handler.name, this.handler.name],
      });
    }
    const { id: interrupt, name, role } = (this.handler = handler);
    this.priority = priority;
    this.enabled = true;
    board.emit.interruptConnected?.({
      type: 'interruptConnected',
      at: board.now,
      interrupt,
      name,
      role,
      irq,
      priority,
    });
    if (this.pending) board.emit.interruptPended?.({ type: 'interruptPended', at: board.now, interrupt });
    return this;
  }

  configure(enabled: boolean, priority: number): void {
    if (enabled === this.enabled && priority === this.priority) return;
    this.enabled = enabled;
    this.priority = priority;
    const { handler, board } = this;
    if (handler === undefined) return;
    board.emit.interruptConfigured?.({
      type: 'interruptConfigured',
      at: board.now,
      interrupt: handler.id,
      enabled,
      priority,
    });
  }

  pend(): void {
    const { handler, board, pending: wasPending } = this;
    this.pending = true;
    if (handler === undefined) return;
    const { id: interrupt, role } = handler;
    if (!wasPending) board.emit.interruptPended?.({ type: 'interruptPended', at: board.now, interrupt });
    else if (role !== 'switch')
      board.emit.interruptLost?.({ type: 'interruptLost', at: board.now, interrupt });
  }

  clear(): void {
    const { handler, board, pending: wasPending } = this;
    this.pending = false;
    if (wasPending && handler)
      board.emit.interruptCleared?.({ type: 'interruptCleared', at: board.now, interrupt: handler.id });
  }

  /** Turns pending into active, and gives the handler for `Board.enterHandler`. */
  activate(): Handler {
    if (this.handler === undefined) {
      throw new Fault('invalid-argument', {
        message: `Interrupt line ${this.irq} is enabled and pending, but has no handler. On a device the default handler spins for ever.`,
        fix: 'Attach a handler to the line, or leave it disabled.',
        numbers: { irq: this.irq },
      });
    }
    this.pending = false;
    this.active = true;
    return this.handler;
  }

  /** What `InterruptController.inspect` gives for these lines. */
  static inspect(lines: Iterable<InterruptLine>): InterruptSnapshot[] {
    return [...lines]
      .flatMap(({ handler, irq, priority, enabled, pending, active }) =>
        handler ? [{ id: handler.id, name: handler.name, irq, priority, enabled, pending, active }] : [],
      )
      .sort((a, b) => a.id - b.id);
  }
}
