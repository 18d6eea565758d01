import type { Cycles, Id, SourceLocation } from '@rtos/core';
import type { Instant, MachineView, Profile } from '@rtos/firmware';
import type { Timeline } from '@rtos/timeline';
import type { Trace } from '@rtos/trace';
import { create } from 'zustand';
import type { Range } from '../timeline/layout/range';
import type { Failure, Recorded, Report } from '../worker/protocol';

/** Where a trace came from. */
export interface Origin {
  readonly kind: 'file' | 'server' | 'playground' | 'firmware';
  readonly name: string;
}

/** Whoever made a run, and can say more about it than its trace does. */
export interface Host {
  /** The text of a file that the run names. */
  source?(file: string): Promise<string | undefined>;
  /** These two run firmware again. */
  machine?(instant: Instant): Promise<MachineView>;
  profile?(end: Cycles): Promise<Profile>;
}

export interface Opening extends Recorded {
  readonly host?: Host;
  /** Source files that are at hand, by the names that the run gives them. */
  readonly sources?: ReadonlyMap<string, string>;
}

export interface Run extends Opening {
  readonly origin: Origin;
  readonly trace: Trace;
  readonly timeline: Timeline;
}

/** Many events can share a time, so the cursor also says which was the last to happen. */
export interface Cursor {
  readonly at: Cycles;
  readonly index: number;
}

export const TABS = [
  'state',
  'source',
  'findings',
  'console',
  'events',
  'graph',
  'statistics',
  'profile',
  'heap',
  'board',
  'protection',
] as const;
export type Tab = (typeof TABS)[number];

export interface Session {
  readonly run?: Run;
  /** It comes a little after the run. */
  readonly report?: Report;
  /** What is going on, while the user waits. */
  readonly activity?: string;
  /** The last good run stays on show beneath it. */
  readonly failure?: Failure;
  readonly isDisconnected: boolean;

  readonly view: Range;
  readonly cursor: Cursor;
  readonly measured?: Range;
  readonly selectedTask?: Id;
  readonly tab: Tab;
  /** The line that the user asked to see, while the cursor was there. */
  readonly picked?: {
    readonly source?: SourceLocation;
    readonly cursor: Cursor;
    readonly actor?: Id;
    readonly depth?: number;
  };
  /** Whether the list of events, and a step, take in the kernel's own business. */
  readonly showsBookkeeping: boolean;
}

export const useSession = create<Session>(() => ({
  isDisconnected: false,
  view: { from: 0, to: 1 },
  cursor: { at: 0, index: 0 },
  tab: 'state',
  showsBookkeeping: false,
}));

export const session = useSession.getState;
export const update = useSession.setState;

/** For what is only used while a trace is open. */
export const currentRun = (): Run => session().run as Run;
export const useRun = (): Run => useSession(({ run }) => run as Run);
