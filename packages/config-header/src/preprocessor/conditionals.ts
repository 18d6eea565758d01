import { CError, type HeaderPlace } from '../diagnostics';
import { checkLimit } from '../limits';

/** A name that an `#if` took as 0 because nothing defines it. */
export interface AssumedZero {
  readonly name: string;
  readonly place: HeaderPlace;
}

interface Group {
  readonly place: HeaderPlace;
  /** `done` also stands for a group inside skipped text, none of whose branches can be taken. */
  state: 'taking' | 'seeking' | 'done';
  hadElse: boolean;
  readonly assumed: AssumedZero[];
}

/** The `#if` groups that are open in one file. */
export class Conditionals {
  private readonly groups: Group[] = [];

  get skipping(): boolean {
    return (this.groups.at(-1)?.state ?? 'taking') !== 'taking';
  }

  get unclosed(): HeaderPlace | undefined {
    return this.groups.at(-1)?.place;
  }

  /** `holds` is asked only where the answer matters. */
  open(place: HeaderPlace, holds: () => boolean): void {
    this.groups.push({ place, state: this.skipping ? 'done' : 'seeking', hadElse: false, assumed: [] });
    checkLimit('nesting', this.groups.length, 'nested conditionals');
    this.branch(holds);
  }

  /** An `#elif`, or without a condition an `#else`. */
  branch(holds?: () => boolean): void {
    const group = this.innermost();
    if (group.state === 'taking') group.state = 'done';
    if (group.hadElse) throw new CError('it comes after #else');
    group.hadElse = !holds;
    if (group.state === 'seeking' && (holds?.() ?? true)) group.state = 'taking';
  }

  close(): void {
    this.innermost();
    this.groups.pop();
  }

  assume(assumed: AssumedZero): void {
    this.innermost().assumed.push(assumed);
  }

  /** Hands over, once, the assumptions on which the present line depends. */
  takeAssumptions(): AssumedZero[] {
    return this.groups.flatMap((group) => group.assumed.splice(0));
  }

  private innermost(): Group {
    const group = this.groups.at(-1);
    if (!group) throw new CError('no #if is open');
    return group;
  }
}
