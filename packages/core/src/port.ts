import type { Address, Memory, Region } from '@rtos/memory';
import type { Costs } from './costs';
import type { Emitters } from './events';
import type { Actor, Explanation, WarningCode } from './findings';
import type { Layout } from './layout';
import type { Operation, Steps } from './operation';
import type { MemoryAccess, MemoryProtection } from './protection';
import type { Settings } from './settings';
import type { ContextWord, HandlerRole, Id, InterruptSnapshot, Mask } from './state';
import type { Cycles } from './units';

/** A port plug-in. It holds no state, so one design can be run many times. */
export interface Port {
  /** Such as `cortex-m3`. */
  readonly name: string;
  readonly layout: Layout;
  /** Makes a fresh address space, for a chip whose flash and RAM are fixed. */
  createMemory?(): Memory;
  /** Makes a fresh processor, just out of reset, with nothing masked. */
  reset(board: Board): Processor;
}

/** A timer on the cycle clock. */
export interface Alarm {
  /** `Infinity` while it is off. */
  readonly dueAt: Cycles;
  set(dueAt: Cycles): void;
}

/** The periodic alarm behind the tick interrupt. */
export interface TickTimer {
  /** `Infinity` while it is stopped. */
  readonly dueAt: Cycles;
  /** Starts it afresh, even if it is running. */
  start(firstAt: Cycles, period: Cycles): void;
  stop(): void;
}

/** The code behind an interrupt. */
export interface Handler {
  readonly id: Id;
  readonly name: string;
  readonly role: HandlerRole;
  /** Gives what is left to run, or nothing if it is done at once. */
  readonly run: () => Operation<unknown> | undefined;
}

/** The kernel's entry points for a port. */
export interface KernelVectors {
  /** Counts a tick, and asks for a switch if one is due. Run any steps that it gives under the kernel's mask. */
  tick(): Steps | undefined;
  /** Chooses the next task and makes it the thread. Run any steps that it gives under the kernel's mask. */
  switchContext(): Steps | undefined;
  /** Makes the first task the thread. */
  startFirstTask(): void;
  /** The heap's RAM, for a port that protects it. */
  readonly heapRegions?: readonly Region[];
  /** What lies at an address, for messages: `the stack of "motor"`. */
  ownerOf?(address: Address): string | undefined;
}

/** What surrounds a processor. */
export interface Board {
  readonly settings: Settings;
  readonly costs: Costs;
  readonly memory: Memory;
  readonly emit: Emitters;
  readonly now: Cycles;
  readonly kernel: KernelVectors;
  /** What runs when no handler does: a task, or `MAIN_ID`. */
  readonly threadId: Id;
  /** The C name of the call in progress, for messages. */
  readonly callName: string;
  /** Who is running, for messages. */
  readonly actor?: Actor;
  /** The processor keeps this true exactly while `dispatch` has something to do. */
  dispatchNeeded: boolean;

  newId(): Id;
  /** Reports a mistake of the running code, after which the run goes on. */
  warn?(code: WarningCode, explanation: Explanation): void;
  /** `ring` may make interrupts pending, and nothing more. */
  addAlarm(ring: () => void): Alarm;
  /** While `takenAtOnce` holds, ticks that would only be counted are jumped over without ringing. */
  addTickTimer(ring: () => void, takenAtOnce: () => boolean): TickTimer;
  /** Runs a handler on top of whatever is running. `Processor.returnFromHandler` is called at its end. */
  enterHandler(handler: Handler): void;
}

/** A task's stack, as the port needs to know it. */
export interface StackImage {
  /** The lowest address of the context, when it is saved. */
  readonly contextAddress: Address;
  /** The stack pointer while the task runs. */
  readonly pointer: Address;
}

export interface InterruptController {
  /** How many of the top bits of a priority count. 0 where there is one level. */
  readonly priorityBits: number;

  /** Adds an enabled line. Throws a `Fault` if the device has no such line or it is taken. */
  connect(irq: number, priority: number, handler: Handler): void;
  /** Pending is one bit: what comes again while pending is lost. */
  setPending(irq: number): void;
  clearPending(irq: number): void;
  setEnabled(irq: number, enabled: boolean): void;
  /** `priority` is the raw register value. A controller with one level ignores it. */
  setPriority(irq: number, priority: number): void;
  setPriorityGrouping(grouping: number): void;
  /** Every connected line, the port's own included, in the order of connection. */
  inspect(): InterruptSnapshot[];
}

/**
 * A running processor. No method runs a handler or switches tasks itself, apart from `dispatch`: the others set
 * `Board.dispatchNeeded`, and the board calls `dispatch` at the next point where code can be preempted.
 */
export interface Processor {
  readonly interrupts: InterruptController;
  /** Replace it when the mask changes, and never alter it. It is read often while a run is observed. */
  readonly mask: Mask;
  /** Whether a return from the running handler would enter another at once, on a core where that takes less time. */
  readonly willTailChain?: boolean;
  /** On a port that protects memory. On any other, every task is privileged and its regions are ignored. */
  readonly protection?: MemoryProtection;

  /** Takes the most urgent thing that waits: an interrupt, or a switch. */
  dispatch(): void;
  returnFromHandler(): void;

  /** `portENTER_CRITICAL`. It nests, and holds off every interrupt that may call the kernel. */
  enterCritical(): void;
  /** `portEXIT_CRITICAL`. Throws an `unbalanced-call` fault without an opening call. */
  exitCritical(): void;
  /** @deprecated The kernel never calls it. It does what `enterCritical` and then `exitCritical` would. */
  passCritical?(): void;
  /** `portSET_INTERRUPT_MASK_FROM_ISR`. Gives what `restoreMask` needs. */
  raiseMask(): number;
  /** `portCLEAR_INTERRUPT_MASK_FROM_ISR`. */
  restoreMask(saved: number): void;
  /** `portDISABLE_INTERRUPTS` and `portENABLE_INTERRUPTS`: the kernel's mask, without nesting. */
  setKernelMask(masked: boolean): void;
  /** `__disable_irq` and `__enable_irq`: every interrupt. */
  setGlobalMask(masked: boolean): void;
  /** `portASSERT_IF_INTERRUPT_PRIORITY_INVALID`. Throws a `Fault` if the running handler may not call the kernel. */
  checkInterruptPriority(): void;
  /** Throws a `Fault` if the running code may not make this access to memory. */
  checkAccess?(address: Address, size: number, access: MemoryAccess): void;

  /** `portYIELD`. However long it has to wait, the switch is not lost. */
  requestSwitch(): void;
  /**
   * `xPortStartScheduler`. Starts the tick, `tickLead` cycles into its period, and then the first task, unmasked. The
   * steps run in `main`, and their last `yield` is where the first task takes over.
   */
  startScheduler(tickLead: Cycles): Steps;
  /** `vPortEndScheduler`. Stops the tick. */
  endScheduler(): void;

  /** The clock has reached the design's duration: the last chance to report what never happened. */
  durationReached?(): void;

  /** What a task that is not running has on its stack, from the lowest address up. */
  savedContext(entry: Address, parameter: number): ContextWord[];
  /** The core's registers by name, given the stack of the task that is the thread. */
  registers(stack: StackImage | undefined): Record<string, number>;
}
