import {
  ChevronLeftIcon,
  ChevronRightIcon,
  Cross2Icon,
  DoubleArrowLeftIcon,
  DoubleArrowRightIcon,
  RulerHorizontalIcon,
  WidthIcon,
  ZoomInIcon,
  ZoomOutIcon,
} from '@radix-ui/react-icons';
import { counted, formatCount, formatDuration, formatMoment, formatShare, oneLine } from '@rtos/text';
import { cpuLoadBetween, describeEvent } from '@rtos/timeline';
import type { ReactElement } from 'react';
import { mark, showWhole, step, zoomBy, zoomTo } from '../session/navigation';
import { update, useRun, useSession } from '../session/store';
import { IconButton } from '../ui/icon-button';
import { ZOOM_STEP } from './input/keys';
import { lengthOf, type Range } from './layout/range';

const LEGEND = ['running', 'ready', 'blocked', 'inherited'];

export function Toolbar(): ReactElement {
  const measured = useSession((session) => session.measured);
  return (
    <div className="toolbar">
      <div className="button-group">
        <IconButton
          icon={DoubleArrowLeftIcon}
          label="Previous task switch"
          keys="Shift ←"
          onClick={() => step(-1, 'taskSwitched')}
        />
        <IconButton icon={ChevronLeftIcon} label="Previous event" keys="←" onClick={() => step(-1)} />
        <IconButton icon={ChevronRightIcon} label="Next event" keys="→" onClick={() => step(1)} />
        <IconButton
          icon={DoubleArrowRightIcon}
          label="Next task switch"
          keys="Shift →"
          onClick={() => step(1, 'taskSwitched')}
        />
      </div>
      <CursorReadout />
      {measured ? (
        <Measurement range={measured} />
      ) : (
        <ul className="legend" aria-label="Legend">
          {LEGEND.map((state) => (
            <li key={state}>
              <i className={`swatch ${state}`} />
              {state}
            </li>
          ))}
        </ul>
      )}
      <div className="button-group">
        <IconButton
          icon={RulerHorizontalIcon}
          label="Measure from or to the cursor"
          keys="M"
          onClick={mark}
        />
        <IconButton icon={ZoomOutIcon} label="Zoom out" keys="S" onClick={() => zoomBy(1 / ZOOM_STEP)} />
        <IconButton icon={ZoomInIcon} label="Zoom in" keys="W" onClick={() => zoomBy(ZOOM_STEP)} />
        <IconButton icon={WidthIcon} label="Show the whole run" keys="F" onClick={showWhole} />
      </div>
    </div>
  );
}

function CursorReadout(): ReactElement {
  const { trace, timeline } = useRun();
  const { at, index } = useSession(({ cursor }) => cursor);
  const event = trace.event(index);
  const { subject, details } = describeEvent(event, (id) => trace.nameOf(id));
  return (
    <>
      <output className="cursor-time" aria-label="Cursor" title={`Cycle ${formatCount(at)}`}>
        {formatMoment(at, timeline.cpuClockHz)}
      </output>
      <span className="cursor-event" title={oneLine(details)}>
        after <b>{event.type}</b> {oneLine('name' in event ? event.name : subject)}
      </span>
    </>
  );
}

function Measurement({ range }: { range: Range }): ReactElement {
  const { cpu, cpuClockHz } = useRun().timeline;
  const cycles = lengthOf(range);
  return (
    <div className="measurement">
      {cycles === 0 ? (
        <span>Move the cursor, then press M</span>
      ) : (
        <button title="Zoom to it (Z)" onClick={() => zoomTo(range)}>
          <b>{formatDuration(cycles, cpuClockHz)}</b> · {counted(cycles, 'cycle')} ·{' '}
          {formatShare(cpuLoadBetween(cpu, range.from, range.to))} load
        </button>
      )}
      <IconButton
        icon={Cross2Icon}
        label="Clear the measurement"
        keys="Esc"
        onClick={() => update({ measured: undefined })}
      />
    </div>
  );
}
