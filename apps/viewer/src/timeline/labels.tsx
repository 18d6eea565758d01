import {
  ChevronDownIcon,
  ChevronRightIcon,
  DrawingPinFilledIcon,
  DrawingPinIcon,
} from '@radix-ui/react-icons';
import { formatDuration, formatShare, oneLine } from '@rtos/text';
import { spanAt } from '@rtos/timeline';
import type { ReactElement } from 'react';
import { type Run, useRun, useSession } from '../session/store';
import { Grip } from '../ui/grip';
import { Name } from '../ui/name';
import { arrange, PINNED, toggle, useArrangement } from './layout/arrangement';
import { type Lane, RUNNING } from './layout/lanes';
import { levelAt } from './layout/probe';
import { clamp, lengthOf } from './layout/range';
import { type Row, RULER_HEIGHT } from './layout/rows';

const LANE_PX = { least: 14, most: 240 };

export function Labels({ rows }: { rows: readonly Row[] }): ReactElement[] {
  const folded = useArrangement((arrangement) => arrangement.folded);
  return rows.map(({ top, height, section: { title, lanes }, lane, isFixed }) => (
    <div
      key={lane ? `${title} ${lanes.indexOf(lane)}` : title}
      className={`lane-label${isFixed ? ' is-fixed' : ''}`}
      style={{ top, height }}
    >
      {lane ? (
        <LaneLabel lane={lane} height={height} isPinned={title === PINNED} />
      ) : (
        <button
          className="lane-heading"
          aria-expanded={!folded.includes(title)}
          onClick={() => toggle('folded', title)}
        >
          {folded.includes(title) ? <ChevronRightIcon /> : <ChevronDownIcon />}
          {title}
          {folded.includes(title) && ` (${lanes.length})`}
        </button>
      )}
    </div>
  ));
}

function LaneLabel({
  lane,
  height,
  isPinned,
}: {
  lane: Lane;
  height: number;
  isPinned: boolean;
}): ReactElement {
  const run = useRun();
  const { name } = lane;
  const now = useSession(({ cursor }) => noteAt(run, lane, cursor.at));
  const isRunning = useSession(
    ({ cursor }) => lane.kind === 'task' && lane.spans.state[spanAt(lane.spans, cursor.at)] === RUNNING,
  );
  const showsLoad = useArrangement(({ order }) => order === 'load') && 'processor' in lane;
  const resize = (to: number | undefined): void =>
    arrange(({ heights }) => {
      const next = new Map(heights);
      if (to === undefined) next.delete(name);
      else next.set(name, Math.round(clamp(to, LANE_PX.least, LANE_PX.most)));
      return { heights: next };
    });
  return (
    <>
      {lane.kind !== 'processor' && (
        <button
          className="lane-pin"
          aria-label={`Pin ${oneLine(name)}`}
          aria-pressed={isPinned}
          title="Keep it in view"
          onClick={() => toggle('pinned', name)}
        >
          {isPinned ? <DrawingPinFilledIcon /> : <DrawingPinIcon />}
        </button>
      )}
      <Name text={name} className={isRunning ? 'is-running' : undefined} keepsTail />
      {showsLoad ? (
        <span className="lane-note" title="Its share of the whole run">
          {formatShare(lane.processor.all.cycles / (run.trace.end - run.trace.start || 1))}
        </span>
      ) : (
        (now ?? lane.badge) !== undefined && (
          <bdi className="lane-note" title={now === undefined ? 'Priority' : 'At the cursor'}>
            {oneLine(now ?? lane.badge ?? '')}
          </bdi>
        )
      )}
      <Grip axis="y" label={`Height of ${oneLine(name)}`} size={height} onResize={resize} />
    </>
  );
}

function noteAt({ trace }: Run, lane: Lane, time: number): string | undefined {
  if (lane.kind === 'level') {
    const value = levelAt(lane, time);
    return value === undefined ? undefined : lane.format(value);
  }
  if (lane.kind !== 'stretch' || !lane.otherwise) return undefined;
  const row = spanAt(lane.spans, Math.min(time, trace.end - 1));
  return row < 0 ? lane.otherwise : lane.describe(row).at(-1);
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
