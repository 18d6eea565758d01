import type { SourceLocation } from '@rtos/core';

const FRAME = /^\s*at (?:.*? \()?(.+):(\d+):\d+\)?$|@(.+):(\d+):\d+$/;
const SAMPLES_PER_SITE = 16;
const MOST_SITES = 4096;

interface Site {
  samples: number;
  location: SourceLocation | undefined;
}

function framesOf(error: Error): SourceLocation[] {
  return (error.stack ?? '').split('\n').flatMap((text) => {
    const match = FRAME.exec(text);
    if (!match) return [];
    const place = match[1] ?? match[3] ?? '';
    const file = place.startsWith('file://') ? decodeURIComponent(new URL(place).pathname) : place;
    return [
      { file: file.replaceAll('\\', '/').replace(/^\/(?=[A-Z]:)/i, ''), line: Number(match[2] ?? match[4]) },
    ];
  });
}

const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));

/** Finds the user's line on the JavaScript stack. */
export class Locator {
  private readonly sites = new Map<string, Map<string, Map<string, Site>>>();
  private siteCount: number = 0;
  private packagesFolder: string | undefined = undefined;

  /** The innermost frame of an error's stack that is not the model's own. */
  userFrameOf(error: unknown): SourceLocation | undefined {
    return error instanceof Error ? framesOf(error).find(({ file }) => !this.isModel(file)) : undefined;
  }

  /**
   * Where `who` is making a call. Reading the stack costs as much as a hundred calls, so once the first few calls of
   * the same name on the same subject have all come from one line, the rest are taken to come from it too.
   */
  sample(who: string, callName: string, subjectName: string): SourceLocation | undefined {
    const site =
      this.sites.get(who)?.get(callName)?.get(subjectName) ?? this.addSite(who, callName, subjectName);
    if (site === undefined || site.samples >= SAMPLES_PER_SITE) return site?.location;
    const here = this.userFrameOf(new Error());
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

  private isModel(file: string): boolean {
    if (file.startsWith('node:') || file.includes('/node_modules/')) return true;
    // This file is PACKAGES/NAME/src/… or PACKAGES/NAME/dist/…, and so is the rest of the model.
    this.packagesFolder ??= parentOf(parentOf(parentOf(framesOf(new Error())[0]?.file ?? '')));
    const inside = file.startsWith(this.packagesFolder) ? file.slice(this.packagesFolder.length) : '';
    return /^\/[^/]+\/(src|dist)\//.test(inside) && !/\.test\.\w+$/.test(inside);
  }
}
