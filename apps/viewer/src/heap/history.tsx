import { type HeapTracks, valueAt } from '@rtos/timeline';
import { type ReactElement, useMemo } from 'react';
import { formatBytes } from '../format';
import { useRun, useSession } from '../session/store';
import { drawLevel } from '../timeline/draw/levels';
import { drawCursor } from '../timeline/draw/marks';
import { inset } from '../timeline/draw/painter';
import { listenToChart } from '../timeline/input/pointer';
import { levelLane, type LevelRow } from '../timeline/layout/lanes';
import { wholeOf } from '../timeline/layout/range';
import { TimeCanvas } from '../timeline/time-canvas';

export function HeapHistory({ tracks }: { tracks: HeapTracks }): ReactElement[] {
  const lanes = useMemo(
    () => [
      levelLane('Fragmentation', 'level', tracks.fragmentation, 1),
      levelLane('Free', 'heap', tracks.freeBytes, tracks.totalBytes, formatBytes),
      levelLane('Largest free block', 'heap', tracks.largestFreeBytes, tracks.totalBytes, formatBytes),
    ],
    [tracks],
  );
  return lanes.map((lane) => <Chart key={lane.name} lane={lane} />);
}

function Chart({ lane }: { lane: LevelRow }): ReactElement {
  const run = useRun();
  const value = useSession(({ cursor }) => valueAt(lane.series, cursor.at));
  return (
    <figure className="chart">
      <figcaption>
        {lane.name} <b>{lane.format(value ?? 0)}</b>
      </figcaption>
      <div>
        <TimeCanvas
          label={`${lane.name} over the whole run`}
          rangeOf={() => wholeOf(run.trace)}
          listen={listenToChart}
          draw={(painter, { cursor }, height) => {
            painter.across('sunken', { top: 0, height });
            drawLevel(painter, run, lane, inset({ top: 0, height }, 2));
            drawCursor(painter, cursor.at, height);
          }}
        />
      </div>
    </figure>
  );
}
