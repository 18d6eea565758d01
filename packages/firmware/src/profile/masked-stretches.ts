import type { Bus } from '@rtos/bus';
import type { Cycles } from '@rtos/core';
import type { CallTracker } from './call-tracker';
import { keyOf } from './places';
import type { CodePlace, MaskedStretch } from './profile';

interface Begun extends Pick<MaskedStretch, 'at' | 'context' | 'from'> {
  readonly awakeCycles: Cycles;
}

/** Keeps the longest stretch with interrupts masked for each line that masks them. */
export class MaskedStretches {
  private readonly longest = new Map<string, MaskedStretch>();
  private isMasked: boolean = false;
  private begun: Begun | undefined = undefined;

  /** Time is by `awakeCycles`, since an interrupt ends sleep at once, masked or not. */
  constructor(
    tracker: CallTracker,
    bus: Bus,
    private readonly awakeCycles: () => Cycles,
  ) {
    bus.handle({
      maskChanged: ({ at, level, global }) => {
        const isMasked = global || level > 0;
        if (isMasked === this.isMasked) return;
        this.isMasked = isMasked;
        this.end(this.longest, () => tracker.here());
        this.begun = isMasked
          ? { at, context: tracker.tally.name, from: tracker.here(), awakeCycles: awakeCycles() }
          : undefined;
      },
      // The kernel keeps them masked from its first call until it starts.
      schedulerStarted: () => {
        this.longest.clear();
        this.begun = undefined;
      },
    });
  }

  read(): MaskedStretch[] {
    const longest = new Map(this.longest);
    this.end(longest, () => undefined);
    return [...longest.values()].sort((a, b) => b.cycles - a.cycles);
  }

  private end(longest: Map<string, MaskedStretch>, where: () => CodePlace | undefined): void {
    if (!this.begun) return;
    const { awakeCycles, ...begun } = this.begun;
    const key = `${begun.context} ${keyOf(begun.from)}`;
    const earlier = longest.get(key);
    const [cycles, count] = [this.awakeCycles() - awakeCycles, (earlier?.count ?? 0) + 1];
    longest.set(
      key,
      earlier && earlier.cycles >= cycles ? { ...earlier, count } : { cycles, count, ...begun, to: where() },
    );
  }
}
