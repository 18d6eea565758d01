// Moving one interrupt shifts all that follows, so a time taken from an earlier run would miss. An aimed arrival is
// therefore put off as far as it may be, and brought forward once the run reaches its site.
import type { Cycles, Variation } from '@rtos/core';
import { type Departure, type Source, sourceKey } from '../departure';
import { mix, Random } from '../random';
import type { DesignSite } from './sites';
import type { Aim, Move, SiteAim, Varied } from './types';

type BringForward = (delay: Cycles) => boolean;
type Mutable<Fields> = { -readonly [Name in keyof Fields]: Fields[Name] };

/** A question that the kernel asked, and its answer. */
export interface Choice extends Source {
  readonly occurrence: number;
  readonly at: Cycles;
  readonly most: Cycles;
  readonly cycles: Cycles;
}

interface PendingAim {
  visitsLeft: number;
  readonly land: (at: Cycles) => void;
}

export interface TrialHost {
  now(): Cycles;
  tickPeriod(): Cycles;
  chosen(choice: Choice): void;
}

/** Carries out a trial's moves, and notes the departures that they came to. */
export class TrialVariation implements Variation {
  readonly isExploring: boolean = true;
  readonly departures: Mutable<Departure>[] = [];
  readonly varied: Map<string, Mutable<Varied>> = new Map();
  private readonly moves = new Map<string, Move[]>();
  private readonly departuresOfAll = new Map<Move, Mutable<Departure>>();
  private readonly pendingAims = new Map<string, PendingAim[]>();
  private tickOrigin: Cycles = 0;

  constructor(
    moves: readonly Move[],
    private readonly host: TrialHost,
  ) {
    // A move of one occurrence overrides a move of many, as it does in a token.
    for (const move of moves.toSorted((a, b) => Math.sign(a.count - b.count) || 0)) {
      const ofSource = this.moves.get(sourceKey(move)) ?? [];
      ofSource.push(move);
      this.moves.set(sourceKey(move), ofSource);
    }
  }

  arrivalDelay(name: string, nominal: Cycles, most: Cycles, bringForward: BringForward): Cycles {
    return this.choose({ kind: 'arrival', name }, nominal, most, bringForward);
  }

  raiseDelay(name: string, nominal: Cycles, most: Cycles, bringForward: BringForward): Cycles {
    return this.choose({ kind: 'raise', name }, nominal, most, bringForward);
  }

  valueDelay(name: string, nominal: Cycles, most: Cycles, bringForward: BringForward): Cycles {
    return this.choose({ kind: 'value', name }, nominal, most, bringForward);
  }

  wrapAfter(most: Cycles): Cycles {
    return this.choose({ kind: 'wrap', name: '' }, 0, most);
  }

  extraWork(name: string, _: Cycles, most: Cycles): Cycles {
    return this.choose({ kind: 'work', name }, this.host.now(), most);
  }

  tickLead(most: Cycles): Cycles {
    const now = this.host.now();
    const lead = this.choose({ kind: 'tick', name: '' }, now, most);
    this.tickOrigin = now - lead;
    return lead;
  }

  reached({ key }: DesignSite, at: Cycles): void {
    const waiting = this.pendingAims.get(key);
    if (waiting === undefined) return;
    for (const pending of waiting) if (pending.visitsLeft-- === 0) pending.land(at);
    const left = waiting.filter(({ visitsLeft }) => visitsLeft >= 0);
    if (left.length > 0) this.pendingAims.set(key, left);
    else this.pendingAims.delete(key);
  }

  private choose(source: Source, at: Cycles, most: Cycles, bringForward?: BringForward): Cycles {
    const key = sourceKey(source);
    const varied = this.varied.get(key) ?? { ...source, occurrences: 0, mostCycles: 0 };
    this.varied.set(key, varied);
    varied.mostCycles = Math.max(varied.mostCycles, most);
    const occurrence = ++varied.occurrences;

    const move = this.moves
      .get(key)
      ?.find(({ first, count }) => occurrence >= first && occurrence < first + count);
    let cycles: Cycles = 0;
    if (move !== undefined) {
      const random = new Random(mix(move.seed, occurrence));
      const aim = random.pick(move.aims);
      cycles = Math.max(0, Math.min(most, this.cyclesFor(aim, at, most, random)));
      const departure = cycles > 0 ? this.note(move, occurrence, cycles) : undefined;
      if (departure && bringForward && typeof aim === 'object')
        this.awaitSite(aim, at, departure, bringForward);
    }
    this.host.chosen({ kind: source.kind, name: source.name, occurrence, at, most, cycles });
    return cycles;
  }

  private cyclesFor(aim: Aim, at: Cycles, most: Cycles, random: Random): Cycles {
    if (typeof aim === 'number') return aim;
    if (typeof aim === 'object') return most;
    if (aim === 'early') return Math.round(most ** random.fraction());
    const anywhere = random.below(most + 1);
    if (aim === 'anywhere') return anywhere;
    const period = this.host.tickPeriod();
    const tickAt = this.tickOrigin + Math.round((at + anywhere - this.tickOrigin) / period) * period;
    return tickAt - at + random.pick([-1, 0, 1]);
  }

  private note(move: Move, occurrence: number, cycles: Cycles): Mutable<Departure> {
    const { kind, name, count } = move;
    const known = this.departuresOfAll.get(move);
    if (known) return Object.assign(known, { cycles: Math.max(known.cycles, cycles) });
    const departure: Mutable<Departure> = {
      kind,
      name,
      occurrence: count === Infinity ? 'all' : occurrence,
      cycles,
    };
    if (count === Infinity) this.departuresOfAll.set(move, departure);
    this.departures.push(departure);
    return departure;
  }

  private awaitSite(
    { site, visit, offset }: SiteAim,
    nominal: Cycles,
    departure: Mutable<Departure>,
    bringForward: BringForward,
  ): void {
    const land = (at: Cycles): void => {
      const delay = at + offset - nominal;
      if (bringForward(delay)) departure.cycles = delay;
    };
    this.pendingAims.set(site, [...(this.pendingAims.get(site) ?? []), { visitsLeft: visit, land }]);
  }
}
