// Code takes no time between calls, so a run is a row of stretches, and an interrupt can only land in one of those.
// What is due on a stretch's last cycle is taken before it ends: the stretch from t to u owns the cycles t + 1 to u.
import type { Bus } from '@rtos/bus';
import { type Cycles, type Id, MAIN_ID, type SourceLocation } from '@rtos/core';

const MOST_SITES = 2048;

/** A point in the design where a stretch may begin. Its key is the same in every run. */
export interface DesignSite {
  readonly key: string;
  readonly who: string;
  readonly isCall: boolean;
  /** False if different statements share it, for want of a line. */
  readonly isExact: boolean;
}

export interface SiteListener {
  /** Time has yet to move on, and may never do so at this site. */
  reached(site: DesignSite, at: Cycles): void;
  lasted(site: DesignSite, from: Cycles, length: Cycles): void;
}

/** The sites of a task, a handler or `main`. Those of one name share them. */
class SiteTable {
  readonly start: DesignSite;
  private readonly calls = new Map<SourceLocation | undefined, Map<string, DesignSite>>();
  private readonly resumptions = new Map<DesignSite, DesignSite>();
  private readonly callsOnLine = new Map<string, number>();
  private siteCount: number = 0;

  constructor(private readonly who: string) {
    this.start = { key: who, who, isCall: false, isExact: true };
  }

  call(name: string, source: SourceLocation | undefined): DesignSite {
    const known = this.calls.get(source)?.get(name);
    if (known !== undefined || this.siteCount >= MOST_SITES) return known ?? this.start;
    // A scenario may be one long line, but each statement still has a location object of its own.
    const line = `${this.who}:${source?.line}:${name}`;
    const nth = (this.callsOnLine.get(line) ?? 0) + 1;
    this.callsOnLine.set(line, nth);
    const site = { key: `${line}:${nth}`, who: this.who, isCall: true, isExact: source !== undefined };
    this.calls.set(source, (this.calls.get(source) ?? new Map<string, DesignSite>()).set(name, site));
    this.siteCount++;
    return site;
  }

  resume(call: DesignSite): DesignSite {
    const site = this.resumptions.get(call) ?? {
      ...call,
      key: `${call.key} again`,
      isCall: false,
      isExact: true,
    };
    this.resumptions.set(call, site);
    return site;
  }
}

interface Position {
  readonly table: SiteTable;
  lastCall: DesignSite;
}

/** Tells a listener of each site that a run reaches, and of each stretch that takes time. */
export function followSites(bus: Bus, listener: SiteListener): void {
  const tables = new Map<string, SiteTable>();
  const positions = new Map<Id, Position>();
  const add = (id: Id, name: string): Position => {
    const who = tables.size < MOST_SITES || tables.has(name) ? name : '';
    const table = tables.get(who) ?? new SiteTable(who);
    const position = { table, lastCall: table.start };
    tables.set(who, table);
    positions.set(id, position);
    return position;
  };
  const main = add(MAIN_ID, 'main');
  const handlers: Position[] = [];
  let thread = main;
  let current = main.lastCall;
  let since: Cycles = 0;

  const endStretch = (at: Cycles): void => {
    if (at > since) listener.lasted(current, since, at - since);
    since = at;
  };
  const reach = (site: DesignSite, at: Cycles): void => {
    endStretch(at);
    listener.reached((current = site), at);
  };
  const resume = ({ table, lastCall }: Position, at: Cycles): void => reach(table.resume(lastCall), at);

  bus.handle({
    taskCreated: ({ task, name }) => add(task, name),
    taskRemoved: ({ task }) => positions.delete(task),
    interruptConnected: ({ interrupt, name }) => add(interrupt, name),
    callStarted({ name, source, at }) {
      const position = handlers.at(-1) ?? thread;
      reach((position.lastCall = position.table.call(name, source)), at);
    },
    taskSwitched({ task, at }) {
      thread = positions.get(task) ?? main;
      if (handlers.length === 0) resume(thread, at);
    },
    schedulerEnded: () => (thread = main),
    interruptEntered({ interrupt, at }) {
      const position = positions.get(interrupt) ?? main;
      handlers.push(position);
      reach((position.lastCall = position.table.start), at);
    },
    interruptExited({ at }) {
      handlers.pop();
      resume(handlers.at(-1) ?? thread, at);
    },
    stopped: ({ at }) => endStretch(at),
  });
}
