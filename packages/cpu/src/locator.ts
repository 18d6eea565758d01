// Reading the JavaScript stack costs as much as a hundred calls. So the locator learns a design's control flow: once the
// same call after the same line has come from one line a few times, it is taken to come from there again.
import type { Emitters, SourceLocation } from '@rtos/core';
import type { Context } from './context';
import type { Place, Step } from './place';
import { userFrameOf } from './user-frame';

const SAMPLES_PER_STEP = 16;
const MOST_STEPS = 4096;

/** Finds the user's line of each call. */
export class Locator {
  private readonly places = new Map<string, Place>();
  private readonly files = new Map<string, string>();
  private stepCount: number = 0;

  constructor(private readonly emit: Emitters) {}

  /** Notes where the call that a context is making now stands. */
  note(context: Context, callName: string, subjectName: string): void {
    const from = context.place ?? this.place(`start of ${context.name}`, undefined);
    context.place = this.follow(from, callName, subjectName);
  }

  /** Where a context made its latest call. That is noted only while an observer wants to know. */
  lastCallOf({ line, place }: Context): SourceLocation | undefined {
    return line ?? (this.emit.callStarted && place?.location);
  }

  /** The line that a running context has reached. */
  here(context: Context): SourceLocation | undefined {
    if (context.line || (context.call && this.emit.callStarted)) return this.lastCallOf(context);
    this.note(context, context.call?.name ?? '', '');
    return context.place?.location;
  }

  private follow(from: Place, callName: string, subjectName: string): Place {
    const step = from.steps.get(callName)?.get(subjectName) ?? this.addStep(from, callName, subjectName);
    if (step?.samplesLeft === 0 && step.to !== undefined) return step.to;
    const unknown = this.place(callName, undefined);
    if (step === undefined) return unknown;

    const location = userFrameOf(new Error());
    const here = location ? this.placeAt(location) : unknown;
    step.to = step.to === undefined || step.to === here ? here : unknown;
    // An interpreter's calls have no line on the stack, now or later.
    step.samplesLeft = location ? step.samplesLeft - 1 : 0;
    return here;
  }

  /** The places of a file share one string, since two equal strings take longer to compare than one with itself. */
  private placeAt({ file, line }: SourceLocation): Place {
    const shared = this.files.get(file) ?? file;
    this.files.set(file, shared);
    return this.place(`${file}:${line}`, { file: shared, line });
  }

  private place(key: string, location: SourceLocation | undefined): Place {
    const place = this.places.get(key) ?? { location, steps: new Map() };
    if (this.places.size < MOST_STEPS) this.places.set(key, place);
    return place;
  }

  private addStep(from: Place, callName: string, subjectName: string): Step | undefined {
    if (this.stepCount >= MOST_STEPS) return undefined;
    this.stepCount++;
    const step: Step = { samplesLeft: SAMPLES_PER_STEP, to: undefined };
    from.steps.set(callName, (from.steps.get(callName) ?? new Map<string, Step>()).set(subjectName, step));
    return step;
  }
}
