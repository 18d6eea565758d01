import type { Cycles } from '@rtos/core';
import { sourceKey } from '../departure';
import type { Random } from '../random';
import type { Choice } from './trial-variation';
import type { DesignSite, SiteListener } from './sites';
import { FEW_OCCURRENCES, type AimPoint } from './types';

/** Where statements cannot be told apart by their lines, this many visits count as places of their own. */
const MOST_UNNAMED_PLACES = 64;

/** The time in which an arrival may come. */
interface Window {
  readonly choice: Choice;
  readonly visits: Map<DesignSite, number>;
  /** One point for each place, and how many it was drawn from. */
  readonly samples: Map<string, { seen: number; point: AimPoint }>;
}

/** Notes the stretches that each arrival could have landed in. It keeps a fair sample, so its memory is bounded. */
export class WindowSurvey implements SiteListener {
  private readonly windows = new Map<string, Window>();
  private open: Window[] = [];

  constructor(private readonly random: Random) {}

  get points(): AimPoint[] {
    return [...this.windows.values()].flatMap(({ samples }) =>
      [...samples.values()].map((each) => each.point),
    );
  }

  /** After the first few, each arrival takes over from the last of its interrupt. */
  begin(choice: Choice): void {
    const slot = `${Math.min(choice.occurrence, FEW_OCCURRENCES + 1)} ${sourceKey(choice)}`;
    const last = this.windows.get(slot);
    const window: Window = { choice, visits: new Map(), samples: last?.samples ?? new Map() };
    this.windows.set(slot, window);
    this.open = [
      ...this.open.filter((each) => each !== last && each.choice.at + each.choice.most > choice.at),
      window,
    ];
  }

  reached(site: DesignSite, at: Cycles): void {
    for (const { choice, visits } of this.open)
      if (at < choice.at + choice.most) visits.set(site, (visits.get(site) ?? 0) + 1);
  }

  lasted(site: DesignSite, from: Cycles, length: Cycles): void {
    for (const { choice, visits, samples } of this.open) {
      if (from >= choice.at + choice.most || from + length <= choice.at) continue;
      const visit = (visits.get(site) ?? 0) - 1;
      const wasUnderWay = visit < 0;
      const ownPlace = site.isExact ? site.key : `${site.key} ${Math.min(visit, MOST_UNNAMED_PLACES)}`;
      const place = wasUnderWay ? 'under way' : ownPlace;
      const sample = samples.get(place);
      if (sample && !this.random.chance(1 / ++sample.seen)) continue;
      // An interrupt cannot land in its own handler, unless an earlier arrival began that.
      if (site.who === choice.name && choice.occurrence === 1) continue;
      const { kind, name, occurrence } = choice;
      const aim = wasUnderWay ? from + length - choice.at : { site: site.key, visit, offset: 1 };
      const isCall = site.isCall && !wasUnderWay;
      samples.set(place, {
        seen: sample?.seen ?? 1,
        point: { kind, name, occurrence, place, aim, length, isCall },
      });
    }
  }
}
