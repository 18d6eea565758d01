import { isArrival, type Source, sourceKey } from '../departure';
import { mix, Random } from '../random';
import { FEW_OCCURRENCES, type Move, type AimPoint, type Trial, type TrialResult } from '../trial/types';
import { Dimension, type Target } from './dimension';
import { PairCoverage, type Shard } from './pairs';

const CANDIDATES = 24;
const MOST_DIMENSIONS_AT_ONCE = 8;
const MOST_DIMENSIONS = 256;
const MOST_KEPT = 256;

/** The moves of one run, by dimension. */
export type Plan = ReadonlyMap<Dimension, readonly Move[]>;

/** A place that came to light under a plan, and may exist under no other. */
interface Discovery {
  readonly plan: Plan;
  readonly dimension: Dimension;
  readonly point: AimPoint;
}

/** Chooses what to try next, from what earlier runs showed. */
export class Strategy {
  private readonly random: Random;
  private readonly pairs: PairCoverage;
  private readonly dimensions = new Map<string, Dimension>();
  /** The interrupts whose arrivals each have a dimension. */
  private readonly rare = new Map<string, boolean>();
  private readonly discoveries: Discovery[] = [];
  /** The same for the windows of data races, which get most of the runs. */
  private readonly races: Discovery[] = [];
  /** Plans that reached something new. */
  private readonly kept: Plan[] = [];
  private hasTriedSlowest: boolean = false;

  constructor(seed: number, shard: Shard) {
    this.random = new Random(mix(seed, shard.index, shard.count));
    this.pairs = new PairCoverage(shard);
  }

  get placeCount(): number {
    return [...this.dimensions.values()].reduce((sum, dimension) => sum + dimension.placeCount, 0);
  }

  trialOf(plan: Plan): Trial {
    return { moves: [...plan.values()].flat(), surveySeed: this.random.nextSeed() };
  }

  /** `isNotable` says that the run had a new finding or a worse response time. */
  learn(plan: Plan, { varied, sightings }: TrialResult, isNotable: boolean): void {
    for (const source of varied) {
      const { kind, occurrences } = source;
      const key = sourceKey(source);
      if (!this.rare.has(key)) this.rare.set(key, isArrival(kind) && occurrences <= FEW_OCCURRENCES);
      for (let occurrence = 1; occurrence <= Math.min(occurrences, FEW_OCCURRENCES); occurrence++) {
        const dimension = this.dimensionOf(source, occurrence);
        if (dimension) dimension.occurrences = Math.max(dimension.occurrences, occurrences);
      }
    }
    let isNew = false;
    for (const point of sightings) {
      const dimension = this.dimensionOf(point, point.occurrence);
      const id = (place: string): number => hashOf(`${this.dimensionKey(point, point.occurrence)} ${place}`);
      if (!dimension?.learn(point, id) || !point.isCall) continue;
      isNew = true;
      if (point.isRace) this.races.push({ plan, dimension, point });
      // The first run's stretches need no discovery. Its alignments hold only while nothing else moves.
      else if (plan.size > 0 || !isArrival(point.kind))
        this.keep(this.discoveries, { plan, dimension, point });
    }
    if (plan.size > 0 && (isNew || isNotable)) this.keep(this.kept, plan);
  }

  next(): Plan {
    const { random, discoveries, races, kept } = this;
    if (!this.hasTriedSlowest) {
      this.hasTriedSlowest = true;
      const slowest = this.slowest();
      if (slowest.size > 0) return slowest;
    }
    const pool = races.length > 0 && random.chance(0.75) ? races : discoveries;
    if (pool.length > 0 && (pool === races || random.chance(0.5))) {
      const [{ plan, dimension, point }] = pool.splice(random.below(pool.length), 1) as [Discovery];
      return new Map(plan).set(dimension, dimension.moveTo(point));
    }
    const style = random.fraction();
    if (style < 0.12 && kept.length > 0)
      return this.redraw(random.pick(kept), this.someDimensions(1 + random.below(2)));
    // With few things moved, one cannot hide the effect of another.
    if (style < 0.2) return this.redraw(new Map(), this.someDimensions(1 + random.below(3)));
    return this.cover(this.someDimensions(MOST_DIMENSIONS_AT_ONCE));
  }

  /** Every range of work, and every transfer, at its longest, which is the usual way to the worst response times. */
  private slowest(): Plan {
    const dimensions = [...this.dimensions.values()].filter(
      ({ source }) => source.kind === 'work' || source.kind === 'raise',
    );
    return new Map(dimensions.map((dimension) => [dimension, dimension.longestEverywhere()]));
  }

  private redraw(plan: Plan, dimensions: readonly Dimension[]): Plan {
    return new Map([
      ...plan,
      ...dimensions.map((dimension) => [dimension, dimension.movesFor(dimension.draw())] as const),
    ]);
  }

  /** The best of some draws, improved one dimension at a time. */
  private cover(dimensions: readonly Dimension[]): Plan {
    let best = dimensions.map((dimension) => dimension.draw());
    let bestWorth = this.pairs.worthOf(best);
    for (let round = 0; round < 2 * CANDIDATES; round++) {
      const isRedrawn = (index: number): boolean => round < CANDIDATES || index === round % dimensions.length;
      const targets = dimensions.map((dimension, index) =>
        isRedrawn(index) ? dimension.draw() : (best[index] as Target),
      );
      const worth = this.pairs.worthOf(targets);
      if (worth > bestWorth) [best, bestWorth] = [targets, worth];
    }
    this.pairs.add(best);
    return new Map(
      dimensions.map((dimension, index) => [dimension, dimension.movesFor(best[index] as Target)]),
    );
  }

  private someDimensions(count: number): Dimension[] {
    const dimensions = [...this.dimensions.values()];
    while (dimensions.length > count) dimensions.splice(this.random.below(dimensions.length), 1);
    return dimensions;
  }

  private dimensionKey(source: Source, occurrence: number): string {
    return `${this.rare.get(sourceKey(source)) ? occurrence : 'all'} ${sourceKey(source)}`;
  }

  private dimensionOf(source: Source, occurrence: number): Dimension | undefined {
    const key = this.dimensionKey(source, occurrence);
    if (!this.dimensions.has(key) && this.dimensions.size < MOST_DIMENSIONS) {
      const only = this.rare.get(sourceKey(source)) ? occurrence : undefined;
      this.dimensions.set(key, new Dimension(source, only, this.random));
    }
    return this.dimensions.get(key);
  }

  private keep<Item>(items: Item[], item: Item): void {
    items[items.length < MOST_KEPT ? items.length : this.random.below(MOST_KEPT)] = item;
  }
}

function hashOf(text: string): number {
  return [...text].reduce((hash, character) => mix(hash, character.charCodeAt(0)), 0);
}
