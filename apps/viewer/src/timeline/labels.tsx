import { ChevronDownIcon, ChevronRightIcon } from '@radix-ui/react-icons';
import { formatDuration } from '@rtos/text';
import { spanAt } from '@rtos/timeline';
import type { ReactElement } from 'react';
import { useRun, useSession } from '../session/store';
import { Name } from '../ui/name';
import { type Lane, RUNNING } from './layout/lanes';
import { levelAt } from './layout/probe';
import { lengthOf } from './layout/range';
import { type Row, RULER_HEIGHT } from './layout/rows';

interface Props {
  readonly rows: readonly Row[];
  readonly offset: number;
  readonly folded: ReadonlySet<string>;
  readonly onToggle: (title: string) => void;
}

export function Labels({ rows, offset, folded, onToggle }: Props): ReactElement[] {
  return rows.map(({ top, height, section: { title, lanes }, lane }) => (
    <div key={lane ? top : title} className="lane-label" style={{ top: top + offset, height }}>
      {lane ? (
        <LaneLabel lane={lane} />
      ) : (
        <button className="lane-heading" aria-expanded={!folded.has(title)} onClick={() => onToggle(title)}>
          {folded.has(title) ? <ChevronRightIcon /> : <ChevronDownIcon />}
          {title}
          {folded.has(title) && ` (${lanes.length})`}
        </button>
      )}
    </div>
  ));
}

function LaneLabel({ lane }: { lane: Lane }): ReactElement {
  const value = useSession(({ cursor }) => (lane.kind === 'level' ? levelAt(lane, cursor.at) : undefined));
  const isRunning = useSession(
    ({ cursor }) => lane.kind === 'task' && lane.spans.state[spanAt(lane.spans, cursor.at)] === RUNNING,
  );
  return (
    <>
      <Name text={lane.name} className={isRunning ? 'is-running' : undefined} />
      {lane.badge && (
        <span className="lane-note" title="Priority">
          {lane.badge}
        </span>
      )}
      {lane.kind === 'level' && value !== undefined && (
        <span className="lane-note" title="At the cursor">
          {lane.format(value)}
        </span>
      )}
    </>
  );
}

export function ViewLength(): ReactElement {
  const { start, end, cpuClockHz } = useRun().timeline;
  const text = useSession(({ view }) => formatDuration(Math.min(lengthOf(view), end - start), cpuClockHz));
  return (
    <div className="view-length" style={{ height: RULER_HEIGHT }}>
      {text} in view
    </div>
  );
}
