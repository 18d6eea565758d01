// Reading the JavaScript stack costs as much as a hundred calls. So after a run's first calls the locator goes by the
// control flow that it has learnt: a call that has always followed some line from one place is taken to come from
// there again. That is a guess, since a rare branch can make the same call. It will do for an event, but a finding
// has it confirmed, which can be done for as long as the call lasts, or else goes without a line.
import type { Emitters, SourceLocation } from '@rtos/core';
import type { Context, Place, Transition } from './context';
import { userFrameOf } from './user-frame';

const READS_PER_TRANSITION = 16;
const MOST_TRANSITIONS = 4096;

/** Reads the user's line of something that is going on, or gives nothing if it is over. */
export interface Locatable {
  readLine(context: Context): SourceLocation | undefined;
}

class GuessedLine implements SourceLocation {
  readonly file: string;
  readonly line: number;
  readonly #what: Locatable;
  readonly #context: Context;

  constructor({ file, line }: SourceLocation, what: Locatable, context: Context) {
    this.file = file;
    this.line = line;
    this.#what = what;
    this.#context = context;
  }

  confirm(): SourceLocation | undefined {
    return this.#what.readLine(this.#context);
  }
}

/** Finds the user's line of each call. */
export class Locator {
  private readonly places = new Map<string, Place>();
  private readonly files = new Map<string, string>();
  private transitionCount: number = 0;

  constructor(
    private readonly cpu: { readonly emit: Emitters; readonly steps: number },
    /** How many more calls are read even though they could be guessed. */
    private spareReads: number,
  ) {}

  /** Notes where the call that a context is making now stands. */
  note(context: Context, callName: string, subjectName: string, call: Locatable): void {
    const from = context.place ?? this.place(`start of ${context.name}`, undefined);
    const transition =
      from.next.get(callName)?.get(subjectName) ?? this.addTransition(from, callName, subjectName);
    if (transition?.to !== undefined && transition.readsLeft <= 0 && this.spareReads <= 0) {
      const { location } = (context.place = transition.to);
      context.callLine = location && new GuessedLine(location, call, context);
    } else context.callLine = (context.place = this.read(callName, transition)).location;
  }

  /** Where a context made its latest call. That is noted only while an observer wants to know. */
  lastCallOf({ line, callLine }: Context): SourceLocation | undefined {
    return line ?? (this.cpu.emit.callStarted && callLine);
  }

  /** The line that a running context has reached. */
  here(context: Context): SourceLocation | undefined {
    const { cpu } = this;
    const { steps } = cpu;
    if (context.line || (context.call && cpu.emit.callStarted)) return this.lastCallOf(context);
    this.note(context, context.call?.name ?? '', '', {
      readLine: () => (cpu.steps === steps ? userFrameOf(new Error()) : undefined),
    });
    return context.callLine;
  }

  private read(callName: string, transition: Transition | undefined): Place {
    const unknown = this.place(callName, undefined);
    if (transition === undefined) return unknown;
    const location = userFrameOf(new Error());
    const here = location ? this.placeAt(location) : unknown;
    transition.to = transition.to === undefined || transition.to === here ? here : unknown;
    // An interpreter's calls have no line on the stack, now or later.
    transition.readsLeft = location ? transition.readsLeft - 1 : 0;
    this.spareReads -= location ? 1 : READS_PER_TRANSITION;
    return here;
  }

  /** The places of a file share one string, since two equal strings take longer to compare than one with itself. */
  private placeAt({ file, line }: SourceLocation): Place {
    const shared = this.files.get(file) ?? file;
    this.files.set(file, shared);
    return this.place(`${file}:${line}`, { file: shared, line });
  }

  private place(key: string, location: SourceLocation | undefined): Place {
    const place = this.places.get(key) ?? { location, next: new Map() };
    if (this.places.size < MOST_TRANSITIONS) this.places.set(key, place);
    return place;
  }

  private addTransition(from: Place, callName: string, subjectName: string): Transition | undefined {
    if (this.transitionCount >= MOST_TRANSITIONS) return undefined;
    this.transitionCount++;
    const transition: Transition = { readsLeft: READS_PER_TRANSITION, to: undefined };
    from.next.set(
      callName,
      (from.next.get(callName) ?? new Map<string, Transition>()).set(subjectName, transition),
    );
    return transition;
  }
}
