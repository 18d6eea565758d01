import { ALWAYS } from '../instructions/conditions';
import type { Effect, Instruction } from '../operations';

/** Code that was compiled from some sites, as far as they need to know it. */
export interface Translation {
  /** The sites that it was made for. */
  readonly starts: readonly Site[];
  readonly version: number;
  /** It could not have held any more. */
  readonly isFull: boolean;
  /** A site in it has since done something new. */
  isStale: boolean;
  drop(): void;
}

const MOST_TARGETS = 24;

function advance(itState: number): number {
  return (itState & 7) === 0 ? 0 : (itState & 0xe0) | ((itState << 1) & 0x1f);
}

/** A decoded instruction at its address, and what it has been seen to do. Addresses here are signed. */
export class Site {
  readonly effect: Effect;
  readonly condition: number;
  readonly isConditional: boolean;
  readonly branch: Instruction['branch'];
  readonly canReturnFromException: boolean;
  readonly cycles: number;
  /** When IT skips it, or it is a branch that is not taken. */
  readonly skippedCycles: number;
  readonly nextAddress: number;
  readonly nextState: number;

  isCaught = false;
  isForgotten = false;
  cyclesSpent = 0;

  /** Its effect has been carried out to the end. */
  hasRun = false;
  hasFallenThrough = false;
  /** With their Thumb bits. */
  readonly targets: number[] = [];
  /** The banks in which it has made an access that needed nothing special. */
  banks = 0;
  hasMadeSpecialAccess = false;
  /** It has left FPSCR with an unusual mode, or with no inexact result so far. */
  hasMetUnusualStatus = false;
  /** It does what only the interpreter can. */
  isInterpreted = false;

  /** How often the interpreter has arrived here other than in a straight line. */
  heat = 0;
  timesHot = 0;
  timesHotNeeded = 0;
  /** Above 0 at the head of a loop that is thought to wait. */
  waitCredit = 0;
  /** The translation of its function. */
  home: Translation | undefined;
  /** The dispatcher's code for entering that here, or 0. */
  entry = 0;
  /** All that must know when it changes. */
  readonly translations: Set<Translation> = new Set();

  constructor(
    readonly id: number,
    readonly address: number,
    readonly executionState: number,
    readonly size: number,
    instruction: Instruction,
  ) {
    this.effect = instruction.effect;
    this.condition = (executionState >> 4) & 0xf;
    this.isConditional = (executionState & 0xf) !== 0 && this.condition < ALWAYS && !instruction.ignoresIt;
    this.branch = instruction.branch;
    this.canReturnFromException = instruction.canReturnFromException ?? false;
    this.cycles = instruction.cycles ?? 1;
    this.skippedCycles = instruction.skippedCycles ?? (this.branch === undefined ? this.cycles : 1);
    this.nextAddress = (address + size) | 0;
    this.nextState = instruction.itState ?? advance(executionState);
  }

  get isTranslatable(): boolean {
    return this.hasRun && !this.isInterpreted && (this.banks !== 0 || !this.hasMadeSpecialAccess);
  }

  noteTarget(target: number): void {
    const { targets } = this;
    if (
      targets[0] === target ||
      this.branch === 'return' ||
      targets.length === MOST_TARGETS ||
      targets.includes(target)
    )
      return;
    targets.push(target);
    this.noteChange();
  }

  noteFallingThrough(): void {
    this.hasFallenThrough = true;
    this.noteChange();
  }

  noteChange(): void {
    for (const translation of this.translations) translation.isStale = true;
  }

  dropTranslations(): void {
    for (const translation of this.translations) translation.drop();
  }
}
