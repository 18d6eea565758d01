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
import { ACTIVITIES, cpuLoadBetween } from '@rtos/timeline';
import { type ReactElement, useMemo } from 'react';
import { bookkeepingIn } from '../events/bookkeeping';
import { sentenceAt } from '../events/sentences';
import { mark, showWhole, step, zoomBy, zoomTo } from '../session/navigation';
import { update, useRun, useSession } from '../session/store';
import { IconButton } from '../ui/icon-button';
import { ZOOM_STEP } from './input/keys';
import { lengthOf, type Range } from './layout/range';

const MOST_EVENTS_BACK = 1000;
const LEGEND = ['running', 'ready', 'blocked', 'inherited'];

export function Toolbar(): ReactElement {
  const measured = useSession((session) => session.measured);
  const { cpu } = useRun().timeline;
  const resting = useMemo(
    () => ACTIVITIES.filter((_, code) => code > 0 && cpu.activity.includes(code)),
    [cpu],
  );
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
          {[...LEGEND, ...resting].map((state) => (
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
  const run = useRun();
  const { trace, timeline } = run;
  const { at, index } = useSession(({ cursor }) => cursor);
  const showsAll = useSession(({ showsBookkeeping }) => showsBookkeeping);
  const isBookkeeping = useMemo(() => bookkeepingIn(run), [run]);
  let told = index;
  while (!showsAll && told > Math.max(0, index - MOST_EVENTS_BACK) && isBookkeeping(told)) told--;
  const { who, text } = sentenceAt(trace, told);
  return (
    <>
      <output className="cursor-time" aria-label="Cursor" title={`Cycle ${formatCount(at)}`}>
        {formatMoment(at, timeline.cpuClockHz)}
      </output>
      <span className="cursor-event" title={`The last event: ${oneLine(text)}`}>
        <b>
          <bdi>{oneLine(who)}</bdi>
        </b>{' '}
        <bdi>{oneLine(text)}</bdi>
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
