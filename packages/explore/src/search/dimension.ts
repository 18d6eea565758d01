import type { Cycles } from '@rtos/core';
import { type DepartureKind, isArrival, type Source } from '../departure';
import type { Random } from '../random';
import { type Aim, MOST_MOVED_IN_A_ROW, type Move, type AimPoint } from '../trial/types';

const MOST_TARGETS = 1024;
const POINTS_KEPT = 16;
/** Chance alone finds a long stretch, and hardly ever one as short as this. */
const NARROW_CYCLES = 4;
const LONGEST: Cycles = Number.MAX_SAFE_INTEGER;

/** A place to aim at, or with no points, a fixed aim. */
export interface Target {
  readonly id: number;
  readonly points: AimPoint[];
  readonly fixed?: Aim;
  longest: Cycles;
  weight: number;
}

/** One thing that the search decides for each run: a single arrival, or all the occurrences of a source. */
export class Dimension {
  occurrences: number = 1;
  private readonly targets: Target[];
  private readonly byPlace = new Map<string, Target>();

  constructor(
    readonly source: Source,
    /** The one occurrence that it stands for, if not for all. */
    private readonly only: number | undefined,
    private readonly random: Random,
  ) {
    this.targets = fixedAimsOf(source.kind).map((fixed) => ({
      id: random.nextSeed(),
      points: [],
      fixed,
      longest: 0,
      weight: isArrival(source.kind) ? 1 : 4,
    }));
  }

  get placeCount(): number {
    return this.byPlace.size;
  }

  /** Gives the target if the place is new. `id` must be the same in every shard. */
  learn(point: AimPoint, id: (place: string) => number): Target | undefined {
    const { place, length, isCall } = point;
    const known = this.byPlace.get(place);
    if (!known && this.byPlace.size >= MOST_TARGETS) return undefined;
    const target = known ?? { id: id(place), points: [], longest: 0, weight: 0 };
    const { points } = target;
    // The first stays, as it is the nearest to the first run.
    points[points.length < POINTS_KEPT ? points.length : 1 + this.random.below(POINTS_KEPT - 1)] = point;
    target.longest = Math.max(target.longest, length);
    target.weight = !isCall ? 0.5 : target.longest <= NARROW_CYCLES ? 4 : 1;
    if (known) return undefined;
    this.byPlace.set(place, target);
    this.targets.push(target);
    return target;
  }

  /** A target at random, by weight. */
  draw(): Target {
    for (;;) {
      const target = this.random.pick(this.targets);
      if (this.random.chance(target.weight / 4)) return target;
    }
  }

  /** The one move that lands where a point was made. */
  moveTo({ occurrence, aim }: AimPoint): Move[] {
    return [this.move(occurrence, 1, [aim])];
  }

  longestEverywhere(): Move[] {
    return [this.move(1, Infinity, [LONGEST])];
  }

  /** Moves that try for a target, in one of several ways. */
  movesFor(target: Target): Move[] {
    const { random, occurrences } = this;
    if (target.fixed === 0) return [];
    const { occurrence, aim } = this.aimAt(target);
    if (this.only !== undefined || occurrences === 1) return [this.move(this.only ?? 1, 1, [aim])];

    const style = random.fraction();
    const isAlignment = !isArrival(this.source.kind) && target.fixed === undefined;
    if (style < (isAlignment ? 0.7 : 0.2)) return [this.move(occurrence, 1, [aim])];
    if (style < 0.35) {
      const other = this.aimAt(this.draw());
      return [this.move(occurrence, 1, [aim]), this.move(other.occurrence, 1, [other.aim])];
    }
    const first =
      occurrences <= MOST_MOVED_IN_A_ROW ? 1 : Math.max(1, occurrence - random.below(MOST_MOVED_IN_A_ROW));
    // Bursts and gaps need neighbours that differ.
    if (style > 0.8)
      return [
        this.move(first, MOST_MOVED_IN_A_ROW, [aim, random.chance(0.5) ? 0 : this.aimAt(this.draw()).aim]),
      ];
    return [
      typeof aim === 'number' ? this.move(1, Infinity, [aim]) : this.move(first, MOST_MOVED_IN_A_ROW, [aim]),
    ];
  }

  private aimAt({ fixed, points, longest }: Target): { occurrence: number; aim: Aim } {
    const { random } = this;
    if (fixed !== undefined) return { occurrence: 1 + random.below(this.occurrences), aim: fixed };
    const { occurrence, aim, length } = random.chance(0.25) ? (points[0] as AimPoint) : random.pick(points);
    if (typeof aim === 'number')
      return { occurrence, aim: isArrival(this.source.kind) ? aim - random.below(2) : aim };
    // The end of a stretch is also the edge of whatever ends it: a call, a tick or another interrupt.
    const offset = random.pick([1, length, Math.max(1, length - 1), longest, 1 + random.below(longest)]);
    return { occurrence, aim: { ...aim, offset } };
  }

  private move(first: number, count: number, aims: readonly Aim[]): Move {
    const { kind, name } = this.source;
    return { kind, name, first, count, aims, seed: this.random.nextSeed() };
  }
}

function fixedAimsOf(kind: DepartureKind): Aim[] {
  if (kind === 'wrap') return [0, 1, 'early', 'anywhere'];
  return isArrival(kind) ? [0, LONGEST, 'anywhere', 'near-tick'] : [0, LONGEST, 'anywhere'];
}
