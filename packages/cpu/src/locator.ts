import type { SourceLocation } from '@rtos/core';
import { userFrameOf } from './user-frame';

const SAMPLES_PER_SITE = 16;
const MOST_SITES = 4096;

interface Site {
  samples: number;
  location: SourceLocation | undefined;
}

/** Finds the user's line on the JavaScript stack. */
export class Locator {
  private readonly sites = new Map<string, Map<string, Map<string, Site>>>();
  private siteCount: number = 0;

  /**
   * Where `who` is making a call. Reading the stack costs as much as a hundred calls, so once the first few calls of
   * the same name on the same subject have all come from one line, the rest are taken to come from it too.
   */
  sample(who: string, callName: string, subjectName: string): SourceLocation | undefined {
    const site =
      this.sites.get(who)?.get(callName)?.get(subjectName) ?? this.addSite(who, callName, subjectName);
    if (site === undefined || site.samples >= SAMPLES_PER_SITE) return site?.location;
    const here = userFrameOf(new Error());
    // An interpreter's calls have no line on the stack, now or later.
    if (here === undefined) site.samples = SAMPLES_PER_SITE;
    if (site.samples++ === 0) site.location = here;
    else if (here?.line !== site.location?.line || here?.file !== site.location?.file)
      site.location = undefined;
    return site.location ?? here;
  }

  private addSite(who: string, callName: string, subjectName: string): Site | undefined {
    if (this.siteCount >= MOST_SITES) return undefined;
    this.siteCount++;
    const site: Site = { samples: 0, location: undefined };
    const byCall = this.sites.get(who) ?? new Map<string, Map<string, Site>>();
    const bySubject = byCall.get(callName) ?? new Map<string, Site>();
    this.sites.set(who, byCall.set(callName, bySubject.set(subjectName, site)));
    return site;
  }
}
