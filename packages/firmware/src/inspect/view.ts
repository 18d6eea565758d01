import type { Address, BacktraceFrame, Cycles, EventType, Id, Region } from '@rtos/core';

/** An instant of a run. Several events can share a cycle, so one of them may be named too. */
export interface Instant {
  readonly at: Cycles;
  /** `before` counts the events of its type on the same cycle. */
  readonly event?: { readonly type: EventType; readonly before: number };
}

export interface CallView extends BacktraceFrame {
  /** It lies in FreeRTOS, the C library or a vendor's driver. */
  readonly isLibrary: boolean;
  /** Its parameters and local variables, each with its value as text. One that is optimised away has none. */
  readonly locals: readonly { readonly name: string; readonly type: string; readonly value?: string }[];
}

export interface StackWord {
  readonly address: Address;
  readonly value: number;
  /** What lies there, such as a local variable or a saved register. */
  readonly holds?: string;
  /** What the value is the address of. */
  readonly pointsTo?: string;
  /** There on the lowest word of a function's frame. */
  readonly frameOf?: string;
}

/** What runs, or a task that does not. */
export interface ContextView {
  /** Of the task, the handler or `main`. */
  readonly id: Id;
  readonly registers: Readonly<Record<string, number>>;
  /** From the innermost. Those of a handler lead on into whatever it interrupted. */
  readonly calls: readonly CallView[];
  /** From the stack pointer upwards, as far as is worth reading. */
  readonly stack: readonly StackWord[];
}

export interface MemoryPart extends Region {
  readonly kind: 'flash' | 'ram' | 'section';
  readonly name: string;
}

/** The machine at one instant, as plain data. */
export interface MachineView {
  readonly running: ContextView;
  readonly tasks: readonly ContextView[];
  readonly memory: readonly MemoryPart[];
}
