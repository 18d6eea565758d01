import {
  type Actor,
  type Cause,
  type Cycles,
  type Finding,
  type HandlerRole,
  type Id,
  NO_ID,
  type SourceLocation,
} from '@rtos/core';

/** Whatever can have the processor: `main`, a task or an interrupt. */
export class ActorState {
  /** Its own processor time, without that of handlers on top of it. */
  cycles: Cycles = 0;
  /** The end of the last cycle that it spent. */
  ranUntil: Cycles = 0;
  /** The last call that it began. */
  call: string = '';
  callObject: Id = NO_ID;
  calledAt: Cycles = 0;
  /** How many calls it has begun, and whether one that is over was `work`. */
  calls: number = 0;
  hasWorked: boolean = false;
  /** When all that came before that call was done. */
  doneAt: Cycles = 0;
  /** The line of that call or, before any call, where the design made it. */
  source: SourceLocation | undefined = undefined;

  constructor(
    readonly id: Id,
    readonly kind: Actor['kind'],
    readonly name: string,
  ) {}

  get actor(): Actor {
    return { kind: this.kind, name: this.name };
  }

  /** Such as `task "parser"`. */
  get label(): string {
    return this.kind === 'main' ? 'main' : `${this.kind} "${this.name}"`;
  }

  /** Its last call, for the start of a sentence. */
  get callName(): string {
    return this.call || 'A call';
  }
}

export class Interrupt extends ActorState {
  role: HandlerRole = 'device';
  irq: number = NaN;
  priority: number = NaN;
  /** There while the line is disabled. */
  disabled: CallRecord | undefined = undefined;
  enabledAt: Cycles = 0;
  /** `NaN` while it is not pending. */
  pendedAt: Cycles = NaN;
  /** These two describe its last run. */
  dueAt: Cycles = 0;
  enteredAt: Cycles = 0;
  /** Where the design attached it. */
  origin: SourceLocation | undefined = undefined;

  constructor(id: Id, name: string) {
    super(id, 'interrupt', name);
  }
}

/** A call that someone made, kept in case it turns out to be the cause of something. */
export class CallRecord {
  constructor(
    readonly by: ActorState,
    readonly at: Cycles,
    readonly call: string = by.call,
    readonly source: SourceLocation | undefined = by.source,
  ) {}

  /** The part of a finding that says when and where. */
  get place(): Pick<Finding, 'at' | 'who' | 'source'> {
    return { at: this.at, who: this.by.actor, source: this.source };
  }

  /** Such as `masked interrupts with taskENTER_CRITICAL`. */
  asCauseWithCall(action: string): Cause {
    return this.asCause(this.call ? `${action} with ${this.call}` : action);
  }

  asCause(action: string): Cause {
    return { at: this.at, who: this.by.actor, action, source: this.source };
  }
}
