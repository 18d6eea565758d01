// A range of work and the tick's phase are settled before anything can be seen of their effect. So they are aimed by
// arithmetic on a finished run: by how much would this stretch have to slide, to lie under that interrupt?
import type { Cycles } from '@rtos/core';
import type { Random } from '../random';
import type { Choice } from './trial-variation';
import type { DesignSite } from './sites';
import type { AimPoint } from './types';

const MOST_CHOICES = 24;
const MOST_STRETCHES = 96;
const MOST_MOMENTS = 32;

interface Stretch {
  readonly site: DesignSite;
  readonly from: Cycles;
  readonly length: Cycles;
}

/** When an interrupt or a tick came due. */
export interface Moment {
  readonly name: string;
  readonly isTick: boolean;
  readonly at: Cycles;
}

/** A choice, and a sample of what followed it. */
interface ChoiceSample {
  readonly choice: Choice;
  readonly stretches: Map<DesignSite, Stretch>;
  readonly moments: Moment[];
}

/** Finds the lengths of work, and the phases of the tick, that would put an interrupt into a stretch. */
export class AlignmentSurvey {
  private readonly samples: ChoiceSample[] = [];
  private choiceCount: number = 0;

  constructor(private readonly random: Random) {}

  begin(choice: Choice): void {
    const slot = this.choiceCount < MOST_CHOICES ? this.choiceCount : this.random.below(this.choiceCount + 1);
    this.choiceCount++;
    if (slot < MOST_CHOICES && this.samples[slot]?.choice.kind !== 'tick')
      this.samples[slot] = { choice, stretches: new Map(), moments: [] };
  }

  lasted(site: DesignSite, from: Cycles, length: Cycles): void {
    if (!site.isCall) return;
    for (const { choice, stretches } of this.samples) {
      const isWanted = stretches.has(site)
        ? choice.kind === 'tick' && this.random.chance(0.1)
        : stretches.size < MOST_STRETCHES;
      if (isWanted && (from > choice.at || choice.kind === 'tick'))
        stretches.set(site, { site, from, length });
    }
  }

  cameDue(moment: Moment): void {
    for (const { choice, moments } of this.samples)
      if (moments.length < MOST_MOMENTS && !(choice.kind === 'tick' && moment.isTick)) moments.push(moment);
  }

  points(tickPeriod: Cycles): AimPoint[] {
    const byPlace = new Map<string, { seen: number; point: AimPoint }>();
    for (const followed of this.samples) {
      const { kind, name, occurrence, most } = followed.choice;
      for (const stretch of followed.stretches.values()) {
        const { site, length } = stretch;
        for (const [other, aim] of alignmentsOf(followed, stretch, tickPeriod)) {
          if (aim <= 0 || aim > most) continue;
          const place = `${other} in ${site.key}`;
          const key = `${kind} ${name} ${place}`;
          const sample = byPlace.get(key);
          if (sample && !this.random.chance(1 / ++sample.seen)) continue;
          const point = { kind, name, occurrence, place, aim, length, isCall: true };
          byPlace.set(key, { seen: sample?.seen ?? 1, point });
        }
      }
    }
    return [...byPlace.values()].map(({ point }) => point);
  }
}

/** For each interrupt, the answer to the choice that would have it land on the stretch's first cycle. */
function alignmentsOf(
  { choice, moments }: ChoiceSample,
  { from }: Stretch,
  tickPeriod: Cycles,
): [string, Cycles][] {
  const target = from + 1;
  if (choice.kind === 'work') return moments.map(({ name, at }) => [name, choice.cycles + at - target]);
  const inPeriod = (cycles: Cycles): Cycles => ((cycles % tickPeriod) + tickPeriod) % tickPeriod;
  // Either the tick moves onto the stretch, or the stretch follows a tick and moves with it, onto an interrupt.
  return [
    ['the tick', inPeriod(choice.at - target)],
    ...moments.map(({ name, at }): [string, Cycles] => [name, choice.cycles + target - at]),
  ];
}
