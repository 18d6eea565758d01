import './timeline.css';
import { type ReactElement, useCallback, useEffect, useMemo, useRef, useState } from 'react';
import { useRun } from '../session/store';
import { useHeight } from '../ui/use-height';
import { drawOverview } from './draw/overview';
import { drawTimeline } from './draw/timeline';
import { handleKey } from './input/keys';
import { type Hover, listenToLanes, listenToOverview } from './input/pointer';
import { Labels, ViewLength } from './labels';
import { sectionsOf } from './layout/lanes';
import { wholeOf } from './layout/range';
import { Rows, RULER_HEIGHT } from './layout/rows';
import { TimeCanvas } from './time-canvas';
import { Toolbar } from './toolbar';
import { Tooltip } from './tooltip';

export function Timeline(): ReactElement {
  useEffect(() => {
    addEventListener('keydown', handleKey);
    return () => removeEventListener('keydown', handleKey);
  }, []);

  return (
    <section className="timeline" aria-label="Timeline">
      <Toolbar />
      <Overview />
      <Lanes />
    </section>
  );
}

function Overview(): ReactElement {
  const run = useRun();
  return (
    <div className="overview">
      <span className="gutter">Whole run</span>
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
function Lanes(): ReactElement {
  const run = useRun();
  const scroller = useRef<HTMLDivElement>(null);
  const height = useHeight(scroller);
  const [scrollTop, setScrollTop] = useState(0);
  const [folded, setFolded] = useState<ReadonlySet<string>>(new Set());
  const [hover, onHover] = useState<Hover>();
  const sections = useMemo(() => sectionsOf(run.timeline), [run]);
  const rows = useMemo(() => new Rows(sections, folded), [sections, folded]);
  const listen = useCallback(
    (canvas: HTMLElement, signal: AbortSignal) =>
      listenToLanes(canvas, signal, { rows, scroller: scroller.current as HTMLElement, onHover }),
    [rows],
  );

  const toggle = (title: string): void => {
    const next = new Set(folded);
    if (!next.delete(title)) next.add(title);
    setFolded(next);
  };

  return (
    <div
      className="lanes"
      ref={scroller}
      onScroll={({ currentTarget }) => setScrollTop(currentTarget.scrollTop)}
    >
      <div style={{ height: RULER_HEIGHT + rows.height }}>
        <div className="lanes-window" style={{ height }}>
          <div className="gutter">
            <ViewLength />
            <Labels
              rows={rows.between(scrollTop, scrollTop + height)}
              offset={RULER_HEIGHT - Math.round(scrollTop)}
              folded={folded}
              onToggle={toggle}
            />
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
