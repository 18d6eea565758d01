import { type Cycles, NO_ID } from '@rtos/core';
import { nearestRepeat, type Repeat } from '../../findings/times';
import {
  goToEvent,
  goToMoment,
  measure,
  panBy,
  placeCursor,
  setView,
  zoomBy,
} from '../../session/navigation';
import { currentRun, session, update } from '../../session/store';
import type { Lane } from '../layout/lanes';
import { type Description, describeAt, momentNear, snapped } from '../layout/probe';
import { centredOn, holds, lengthOf, panned, wholeOf } from '../layout/range';
import { type Rows, RULER_HEIGHT } from '../layout/rows';
import { Scale } from '../layout/scale';
import { type Drag, onDrag, type Point, pointIn } from './drag';

const ZOOM_PER_WHEEL_PX = 1.0025;
const WHEEL_LINE_PX = 30;
const FINDING_REACH_PX = 6;

export interface Hover {
  readonly at: Cycles;
  /** In the window. */
  readonly point: Point;
  readonly description?: Description;
}

export interface LanesInput {
  readonly rows: Rows;
  readonly scroller: HTMLElement;
  readonly onHover: (hover: Hover | undefined) => void;
}

/** Click for the cursor, drag to pan, shift-drag to measure, drag the ruler to scrub, and turn the wheel to zoom. */
export function listenToLanes(
  canvas: HTMLElement,
  signal: AbortSignal,
  { rows, scroller, onHover }: LanesInput,
): void {
  const scale = (): Scale => new Scale(session().view, canvas.clientWidth);
  const laneAt = ({ y }: Point): Lane | undefined => rows.at(y, scroller.scrollTop)?.lane;
  const findingAt = (point: Point): Repeat | undefined =>
    laneAt(point)
      ? undefined
      : nearestRepeat(
          session().report?.findings ?? [],
          scale().time(point.x),
          FINDING_REACH_PX * scale().cyclesPerPx,
        );
  const timeAt = (point: Point): Cycles => snapped(laneAt(point), scale().time(point.x), scale());

  const click = (point: Point): void => {
    const [repeat, lane] = [findingAt(point), laneAt(point)];
    placeCursor(repeat?.at ?? timeAt(point));
    if (repeat) update({ tab: 'findings' });
    if (lane?.kind === 'moments') {
      const index = lane.instants.event[momentNear(lane, scale().time(point.x), scale())];
      if (index !== undefined) goToEvent(index);
      if (index !== undefined && lane.tab) update({ tab: lane.tab });
    }
    if (lane?.kind !== 'task') return;
    const alive = currentRun().trace.stateAt(session().cursor.at).tasks;
    update({ selectedTask: alive.find(({ id }) => lane.ids.includes(id))?.id ?? NO_ID });
  };

  onDrag(canvas, signal, (start, { shiftKey }): Drag => {
    const [grabbed, from, { scrollTop }] = [scale(), timeAt(start), scroller];
    onHover(undefined);
    if (shiftKey)
      return { move: (to) => measure(from, timeAt(to)), click: () => measure(session().cursor.at, from) };
    if (start.y < RULER_HEIGHT)
      return { move: ({ x }) => placeCursor(scale().time(x)), click: () => click(start) };
    return {
      move({ x, y }) {
        setView(panned(grabbed, (start.x - x) * grabbed.cyclesPerPx));
        scroller.scrollTop = scrollTop + start.y - y;
      },
      click: () => click(start),
    };
  });

  const hover = (event: PointerEvent): void => {
    if (event.buttons !== 0) return;
    const point = pointIn(canvas, event);
    const [{ finding } = {}, lane] = [findingAt(point), laneAt(point)];
    const description = finding
      ? { title: finding.code, summary: finding.message, facts: [] }
      : lane && describeAt(currentRun(), lane, scale().time(point.x), scale());
    onHover({ at: timeAt(point), point: { x: event.clientX, y: event.clientY }, description });
  };

  const wheel = (event: WheelEvent): void => {
    event.preventDefault();
    onHover(undefined);
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE_PX;
    const [across, down] = [event.deltaX * unit, event.deltaY * unit];
    if (event.altKey) scroller.scrollTop += down;
    else if (event.shiftKey || Math.abs(across) > Math.abs(down))
      panBy((across || down) / canvas.clientWidth);
    else zoomBy(ZOOM_PER_WHEEL_PX ** -down, scale().time(pointIn(canvas, event).x));
  };

  canvas.addEventListener('pointermove', hover, { signal });
  canvas.addEventListener('pointerleave', () => onHover(undefined), { signal });
  canvas.addEventListener('wheel', wheel, { signal, passive: false });
}

const wholeScale = (canvas: HTMLElement): Scale => new Scale(wholeOf(currentRun().trace), canvas.clientWidth);

/** Drag the frame to move the view, drag elsewhere to choose a new one, or click to centre it. */
export function listenToOverview(canvas: HTMLElement, signal: AbortSignal): void {
  onDrag(canvas, signal, (start): Drag => {
    const scale = wholeScale(canvas);
    const { view } = session();
    const grabbed = scale.time(start.x);
    const reach = FINDING_REACH_PX * scale.cyclesPerPx;
    const isOnFrame =
      holds({ from: view.from - reach, to: view.to + reach }, grabbed) &&
      lengthOf(view) < lengthOf(scale) * 0.99;
    return {
      move({ x }) {
        const time = scale.time(x);
        setView(
          isOnFrame
            ? panned(view, time - grabbed)
            : { from: Math.min(grabbed, time), to: Math.max(grabbed, time) },
        );
      },
      click: () => setView(centredOn(grabbed, lengthOf(view))),
    };
  });
}

/** For a chart of the whole run, on which the cursor follows the pointer. */
export function listenToChart(canvas: HTMLElement, signal: AbortSignal): void {
  onDrag(canvas, signal, (start) => ({
    move: ({ x }) => placeCursor(wholeScale(canvas).time(x)),
    click: () => goToMoment(wholeScale(canvas).time(start.x)),
  }));
}
