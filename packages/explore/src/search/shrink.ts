import { type Departure, type Source, sourceKey } from '../departure';
import { MOST_MOVED_IN_A_ROW, type Move, movesOf, type Trial, type TrialResult } from '../trial/types';

/** An `all` is kept if naming the occurrences that matter would take more departures than this. */
const MOST_SPELLED_OUT = 4;

/** Asks for runs, and is given their results in order. */
export type Asking<Outcome> = Generator<readonly Trial[], Outcome, readonly TrialResult[]>;

export interface Run {
  readonly trial: Trial;
  readonly result: TrialResult;
}

/** Takes departures away from a run for as long as what matters about it still holds. */
export class Shrinker {
  runs: number = 0;

  constructor(
    private readonly holds: (result: TrialResult) => boolean,
    private mostRuns: number,
    private readonly isStopped: () => boolean,
  ) {}

  private get isOver(): boolean {
    return this.runs >= this.mostRuns || this.isStopped();
  }

  /** Gives a run that was made from its departures alone, as a replay is. Undefined if even the first differs. */
  *shrink(found: Run): Asking<TrialResult | undefined> {
    const { departures } = yield* this.dropMoves(found);
    this.mostRuns = Math.max(this.mostRuns, this.runs + 1);
    const repeated = yield* this.attempt(departures);
    if (repeated === undefined) return undefined;
    let best = yield* this.thin(repeated);
    for (const ofAll of best.departures.filter(({ occurrence }) => occurrence === 'all')) {
      const spelledOut = yield* this.attempt(spellOut(best, ofAll));
      const thinned = spelledOut && (yield* this.thin(spelledOut));
      if (thinned && thinned.departures.length < best.departures.length + MOST_SPELLED_OUT) best = thinned;
    }
    return best;
  }

  /** Drops halves, then quarters and so on, until no single departure can go. */
  private *thin(start: TrialResult): Asking<TrialResult> {
    let best = start;
    for (let size = Math.ceil(best.departures.length / 2); size > 0 && !this.isOver;) {
      const before = best;
      for (let end = best.departures.length; end > 0 && best.departures.length > 1; end -= size) {
        if (end > best.departures.length) continue;
        const from = Math.max(0, end - size);
        best = (yield* this.attempt(best.departures.toSpliced(from, end - from))) ?? best;
      }
      size = size > 1 ? Math.ceil(size / 2) : Number(best !== before);
    }
    return best;
  }

  /** Putting one thing back shifts the code that others were aimed at, so whole moves go while the rest still aim. */
  private *dropMoves({ trial, result }: Run): Asking<TrialResult> {
    let { moves } = trial;
    let best = result;
    const tryWith = function* (this: Shrinker, fewer: readonly Move[]): Asking<boolean> {
      const outcome = yield* this.run({ ...trial, moves: fewer });
      if (outcome) [moves, best] = [fewer, outcome];
      return outcome !== undefined;
    }.bind(this);

    for (const move of trial.moves)
      if (moves.length > 1) yield* tryWith(moves.filter((each) => each !== move));
    for (let index = 0; index < moves.length; index++) {
      for (let isHalved = true; isHalved;) {
        isHalved = false;
        for (const half of halvesOf(moves[index] as Move, best))
          isHalved ||= yield* tryWith(moves.with(index, half));
      }
    }
    return best;
  }

  private attempt(departures: readonly Departure[]): Asking<TrialResult | undefined> {
    return this.run({ moves: movesOf(departures) });
  }

  private *run(trial: Trial): Asking<TrialResult | undefined> {
    if (this.isOver) return undefined;
    this.runs++;
    const [result] = yield [trial];
    return result && this.holds(result) ? result : undefined;
  }
}

function occurrencesIn({ varied }: TrialResult, source: Source): number {
  return varied.find((each) => sourceKey(each) === sourceKey(source))?.occurrences ?? 0;
}

function halvesOf(move: Move, result: TrialResult): Move[] {
  const count = Math.min(move.count, occurrencesIn(result, move) - move.first + 1);
  if (count <= 1 || move.count === Infinity) return [];
  const half = Math.floor(count / 2);
  return [
    { ...move, first: move.first + half, count: count - half },
    { ...move, count: half },
  ];
}

function spellOut(result: TrialResult, ofAll: Departure): Departure[] {
  const key = sourceKey(ofAll);
  const count = occurrencesIn(result, ofAll);
  const length = Math.min(count, MOST_MOVED_IN_A_ROW);
  return result.departures.flatMap((each) =>
    each.occurrence === 'all' && sourceKey(each) === key
      ? Array.from({ length }, (_, index) => ({ ...each, occurrence: count - length + index + 1 }))
      : each,
  );
}
