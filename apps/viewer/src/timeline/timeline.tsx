import './timeline.css';
import {
  type CSSProperties,
  type ReactElement,
  useCallback,
  useEffect,
  useMemo,
  useRef,
  useState,
} from 'react';
import { useRun } from '../session/store';
import { Grip } from '../ui/grip';
import { useHeight } from '../ui/use-height';
import { drawOverview } from './draw/overview';
import { drawTimeline } from './draw/timeline';
import { handleKey } from './input/keys';
import { type Hover, listenToLanes, listenToOverview } from './input/pointer';
import { Labels, ViewLength } from './labels';
import { LaneFilter, LaneOrder } from './lane-controls';
import { arrange, arranged, useArrangement } from './layout/arrangement';
import type { Section } from './layout/lanes';
import { clamp, wholeOf } from './layout/range';
import { Rows } from './layout/rows';
import { sectionsOf } from './layout/sections';
import { TimeCanvas } from './time-canvas';
import { Toolbar } from './toolbar';
import { Tooltip } from './tooltip';

const GUTTER_PX = { least: 120, usual: 200, mostUnasked: 360, most: 640 };
/** About the width of a letter, and of the pin and the note beside a name. */
const LETTER_PX = 6.6;
const BESIDE_NAME_PX = 90;

export function Timeline(): ReactElement {
  const run = useRun();
  const sections = useMemo(() => sectionsOf(run), [run]);
  const chosenPx = useArrangement(({ gutterPx }) => gutterPx);
  const gutterPx = useMemo(() => chosenPx ?? gutterFor(sections), [chosenPx, sections]);
  useEffect(() => {
    addEventListener('keydown', handleKey);
    return () => removeEventListener('keydown', handleKey);
  }, []);

  return (
    <section
      className="timeline"
      aria-label="Timeline"
      style={{ '--gutter': `${gutterPx}px` } as CSSProperties}
    >
      <Toolbar />
      <Overview />
      <Lanes all={sections} />
      <Grip
        axis="x"
        label="Width of the names"
        size={gutterPx}
        onResize={(to) => arrange({ gutterPx: to && clamp(to, GUTTER_PX.least, GUTTER_PX.most) })}
      />
    </section>
  );
}

function gutterFor(sections: readonly Section[]): number {
  const letters = sections
    .flatMap(({ lanes }) => lanes)
    .reduce((most, { name }) => Math.max(most, name.length), 0);
  const most = Math.min(GUTTER_PX.mostUnasked, innerWidth / 4);
  return Math.round(Math.max(GUTTER_PX.usual, Math.min(letters * LETTER_PX + BESIDE_NAME_PX, most)));
}

function Overview(): ReactElement {
  const run = useRun();
  return (
    <div className="overview">
      <div className="gutter">
        <LaneFilter />
      </div>
      <TimeCanvas
        label="Overview of the whole run"
        rangeOf={() => wholeOf(run.trace)}
        draw={(painter, session, height) => drawOverview(painter, run, session, height)}
        listen={listenToOverview}
      />
    </div>
  );
}

/** The canvas stays put and is only as high as the pane. A tall, empty element gives the pane its scroll bar. */
function Lanes({ all }: { all: readonly Section[] }): ReactElement {
  const run = useRun();
  const scroller = useRef<HTMLDivElement>(null);
  const height = useHeight(scroller);
  const [scrollTop, setScrollTop] = useState(0);
  const arrangement = useArrangement();
  const [hover, onHover] = useState<Hover>();
  const rows = useMemo(
    () => new Rows(arranged(all, arrangement), arrangement, height),
    [all, arrangement, height],
  );
  const listen = useCallback(
    (canvas: HTMLElement, signal: AbortSignal) =>
      listenToLanes(canvas, signal, { rows, scroller: scroller.current as HTMLElement, onHover }),
    [rows],
  );

  return (
    <div
      className="lanes"
      ref={scroller}
      onScroll={({ currentTarget }) => setScrollTop(currentTarget.scrollTop)}
    >
      <div style={{ height: rows.height }}>
        <div className="lanes-window" style={{ height }}>
          <div className="gutter">
            <ViewLength />
            <LaneOrder />
            <Labels rows={rows.inView(scrollTop, height)} />
          </div>
          <TimeCanvas
            label="Lanes of interrupts, tasks and resources"
            rangeOf={({ view }) => view}
            draw={(painter, session) =>
              drawTimeline(painter, { ...session, run, rows, scrollTop, height, pointedAt: hover?.at })
            }
            listen={listen}
          />
        </div>
      </div>
      {hover?.description && <Tooltip point={hover.point} description={hover.description} />}
    </div>
  );
}
