import { type Source, sourceKey } from '../departure';
import { mix, Random } from '../random';
import { FEW_OCCURRENCES, type Move, type Sighting, type Trial, type TrialResult } from '../trial/types';
import { Lane, type Target } from './lane';
import { PairCoverage, type Shard } from './pairs';

const CANDIDATES = 24;
const MOST_LANES_AT_ONCE = 8;
const MOST_LANES = 256;
const MOST_KEPT = 256;

/** The moves of one run, by lane. */
export type Plan = ReadonlyMap<Lane, readonly Move[]>;

/** A place that came to light under a plan, and may exist under no other. */
interface Lead {
  readonly plan: Plan;
  readonly lane: Lane;
  readonly sighting: Sighting;
}

/** Chooses what to try next, from what earlier runs showed. */
export class Strategy {
  private readonly random: Random;
  private readonly pairs: PairCoverage;
  private readonly lanes = new Map<string, Lane>();
  /** The interrupts whose arrivals each have a lane. */
  private readonly rare = new Map<string, boolean>();
  private readonly leads: Lead[] = [];
  /** Plans that reached something new. */
  private readonly kept: Plan[] = [];
  private hasTriedSlowest: boolean = false;

  constructor(seed: number, shard: Shard) {
    this.random = new Random(mix(seed, shard.index, shard.count));
    this.pairs = new PairCoverage(shard);
  }

  get placeCount(): number {
    return [...this.lanes.values()].reduce((sum, lane) => sum + lane.placeCount, 0);
  }

  trialOf(plan: Plan): Trial {
    return { moves: [...plan.values()].flat(), surveySeed: this.random.nextSeed() };
  }

  /** `isNotable` says that the run had a new finding or a worse response time. */
  learn(plan: Plan, { varied, sightings }: TrialResult, isNotable: boolean): void {
    for (const source of varied) {
      const { kind, occurrences } = source;
      const key = sourceKey(source);
      if (!this.rare.has(key)) this.rare.set(key, kind === 'arrival' && occurrences <= FEW_OCCURRENCES);
      for (let occurrence = 1; occurrence <= Math.min(occurrences, FEW_OCCURRENCES); occurrence++) {
        const lane = this.laneOf(source, occurrence);
        if (lane) lane.occurrences = Math.max(lane.occurrences, occurrences);
      }
    }
    let isNew = false;
    for (const sighting of sightings) {
      const lane = this.laneOf(sighting, sighting.occurrence);
      const id = (place: string): number => hashOf(`${this.laneKey(sighting, sighting.occurrence)} ${place}`);
      if (!lane?.learn(sighting, id) || !sighting.isCall) continue;
      isNew = true;
      // The plain run's stretches need no lead. Its alignments hold only while nothing else moves.
      if (plan.size > 0 || sighting.kind !== 'arrival') this.keep(this.leads, { plan, lane, sighting });
    }
    if (plan.size > 0 && (isNew || isNotable)) this.keep(this.kept, plan);
  }

  next(): Plan {
    const { random, leads, kept } = this;
    if (!this.hasTriedSlowest) {
      this.hasTriedSlowest = true;
      const slowest = this.slowest();
      if (slowest.size > 0) return slowest;
    }
    if (leads.length > 0 && random.chance(0.5)) {
      const [{ plan, lane, sighting }] = leads.splice(random.below(leads.length), 1) as [Lead];
      return new Map(plan).set(lane, lane.moveTo(sighting));
    }
    const style = random.fraction();
    if (style < 0.12 && kept.length > 0)
      return this.redraw(random.pick(kept), this.someLanes(1 + random.below(2)));
    // With few things moved, one cannot hide the effect of another.
    if (style < 0.2) return this.redraw(new Map(), this.someLanes(1 + random.below(3)));
    return this.cover(this.someLanes(MOST_LANES_AT_ONCE));
  }

  /** Every range of work at its longest, which is the usual way to the worst response times. */
  private slowest(): Plan {
    const lanes = [...this.lanes.values()].filter(({ source }) => source.kind === 'work');
    return new Map(lanes.map((lane) => [lane, lane.longestEverywhere()]));
  }

  private redraw(plan: Plan, lanes: readonly Lane[]): Plan {
    return new Map([...plan, ...lanes.map((lane) => [lane, lane.movesFor(lane.draw())] as const)]);
  }

  /** The best of some draws, improved one lane at a time. */
  private cover(lanes: readonly Lane[]): Plan {
    let best = lanes.map((lane) => lane.draw());
    let bestWorth = this.pairs.worthOf(best);
    for (let round = 0; round < 2 * CANDIDATES; round++) {
      const isRedrawn = (index: number): boolean => round < CANDIDATES || index === round % lanes.length;
      const targets = lanes.map((lane, index) => (isRedrawn(index) ? lane.draw() : (best[index] as Target)));
      const worth = this.pairs.worthOf(targets);
      if (worth > bestWorth) [best, bestWorth] = [targets, worth];
    }
    this.pairs.add(best);
    return new Map(lanes.map((lane, index) => [lane, lane.movesFor(best[index] as Target)]));
  }

  private someLanes(count: number): Lane[] {
    const lanes = [...this.lanes.values()];
    while (lanes.length > count) lanes.splice(this.random.below(lanes.length), 1);
    return lanes;
  }

  private laneKey(source: Source, occurrence: number): string {
    return `${this.rare.get(sourceKey(source)) ? occurrence : 'all'} ${sourceKey(source)}`;
  }

  private laneOf(source: Source, occurrence: number): Lane | undefined {
    const key = this.laneKey(source, occurrence);
    if (!this.lanes.has(key) && this.lanes.size < MOST_LANES) {
      const only = this.rare.get(sourceKey(source)) ? occurrence : undefined;
      this.lanes.set(key, new Lane(source, only, this.random));
    }
    return this.lanes.get(key);
  }

  private keep<Item>(items: Item[], item: Item): void {
    items[items.length < MOST_KEPT ? items.length : this.random.below(MOST_KEPT)] = item;
  }
}

function hashOf(text: string): number {
  return [...text].reduce((hash, character) => mix(hash, character.charCodeAt(0)), 0);
}
