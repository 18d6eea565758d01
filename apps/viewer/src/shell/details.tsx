import * as Tabs from '@radix-ui/react-tabs';
import type { ComponentType, ReactElement } from 'react';
import { BoardPanel } from '../board/board-panel';
import { ConsolePanel } from '../console/console-panel';
import { EventsPanel } from '../events/events-panel';
import { FindingsPanel } from '../findings/findings-panel';
import { GraphPanel } from '../graph/graph-panel';
import { HeapPanel } from '../heap/heap-panel';
import { ProfilePanel } from '../profile/profile-panel';
import { ProtectionPanel } from '../protection/protection-panel';
import { type Run, type Tab, update, useRun, useSession } from '../session/store';
import { SourcePanel } from '../source/source-panel';
import { StatePanel } from '../state/state-panel';
import { StatisticsPanel } from '../statistics/statistics-panel';
import { Guard } from './guard';

interface Panel {
  readonly id: Tab;
  readonly title: string;
  readonly Content: ComponentType;
  /** Without this, every run has it. */
  readonly isFor?: (run: Run) => boolean;
}

const isFirmware = ({ timeline }: Run): boolean => timeline.firmware !== undefined;

const PANELS: readonly Panel[] = [
  { id: 'state', title: 'Kernel state', Content: StatePanel },
  { id: 'source', title: 'Source', Content: SourcePanel },
  { id: 'findings', title: 'Findings', Content: FindingsPanel },
  { id: 'console', title: 'Console', Content: ConsolePanel, isFor: isFirmware },
  { id: 'events', title: 'Events', Content: EventsPanel },
  {
    id: 'graph',
    title: 'Graph',
    Content: GraphPanel,
    isFor: ({ timeline }) => timeline.firmware?.kernel !== 'own',
  },
  { id: 'statistics', title: 'Statistics', Content: StatisticsPanel },
  { id: 'profile', title: 'Profile', Content: ProfilePanel, isFor: isFirmware },
  { id: 'heap', title: 'Heap', Content: HeapPanel },
  { id: 'board', title: 'Board', Content: BoardPanel, isFor: isFirmware },
  {
    id: 'protection',
    title: 'Protection',
    Content: ProtectionPanel,
    isFor: ({ timeline }) => timeline.regionChanges.length > 0,
  },
];

export function Details(): ReactElement {
  const run = useRun();
  const panels = PANELS.filter(({ isFor }) => isFor?.(run) ?? true);
  const tab = useSession((session) => (panels.some(({ id }) => id === session.tab) ? session.tab : 'state'));
  return (
    <Tabs.Root className="details" value={tab} onValueChange={(id) => update({ tab: id as Tab })}>
      <Tabs.List className="tabs" aria-label="Details">
        {panels.map(({ id, title }) => (
          // After a click, the arrow keys should go on stepping through events, and not through tabs.
          <Tabs.Trigger key={id} value={id} onPointerUp={({ currentTarget }) => currentTarget.blur()}>
            {title}
            {id === 'findings' && <FindingCount />}
          </Tabs.Trigger>
        ))}
      </Tabs.List>
      {panels.map(({ id, Content }) => (
        <Tabs.Content key={id} value={id} className="tab-content">
          <Guard subject={run}>
            <Content />
          </Guard>
        </Tabs.Content>
      ))}
    </Tabs.Root>
  );
}

function FindingCount(): ReactElement | undefined {
  const findings = useSession(({ report }) => report?.findings);
  if (!findings?.length) return undefined;
  const isFault = findings.some(({ severity }) => severity === 'fault');
  return <span className={`tag ${isFault ? 'fault' : 'warning'}`}>{findings.length}</span>;
}
