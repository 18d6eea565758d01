import * as Tabs from '@radix-ui/react-tabs';
import type { ComponentType, ReactElement } from 'react';
import { EventsPanel } from '../events/events-panel';
import { FindingsPanel } from '../findings/findings-panel';
import { HeapPanel } from '../heap/heap-panel';
import { type Tab, update, useRun, useSession } from '../session/store';
import { StatePanel } from '../state/state-panel';
import { StatisticsPanel } from '../statistics/statistics-panel';
import { Guard } from './guard';

const TABS: readonly { id: Tab; title: string; Content: ComponentType }[] = [
  { id: 'state', title: 'Kernel state', Content: StatePanel },
  { id: 'heap', title: 'Heap', Content: HeapPanel },
  { id: 'findings', title: 'Findings', Content: FindingsPanel },
  { id: 'statistics', title: 'Statistics', Content: StatisticsPanel },
  { id: 'events', title: 'Events', Content: EventsPanel },
];

export function Details(): ReactElement {
  const run = useRun();
  const tab = useSession((session) => session.tab);
  return (
    <Tabs.Root className="details" value={tab} onValueChange={(id) => update({ tab: id as Tab })}>
      <Tabs.List className="tabs" aria-label="Details">
        {TABS.map(({ id, title }) => (
          // After a click, the arrow keys should go on stepping through events, and not through tabs.
          <Tabs.Trigger key={id} value={id} onPointerUp={({ currentTarget }) => currentTarget.blur()}>
            {title}
            {id === 'findings' && <FindingCount />}
          </Tabs.Trigger>
        ))}
      </Tabs.List>
      {TABS.map(({ id, Content }) => (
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
