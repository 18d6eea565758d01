import type { Cycles, EventType } from '@rtos/core';
import type { Trace } from '@rtos/trace';
import {
  centredOn,
  clamp,
  fitted,
  holds,
  lengthOf,
  panned,
  type Range,
  wholeOf,
  zoomed,
} from '../timeline/layout/range';
import { currentRun, type Cursor, session, update } from './store';

export type Direction = -1 | 1;

/** About as many events as can be told apart across the timeline. */
const READABLE_EVENTS = 3000;

export function cursorAt(trace: Trace, time: Cycles): Cursor {
  const at = clamp(Math.round(time), trace.start, trace.end);
  return { at, index: trace.indexAt(at) };
}

export function setView(view: Range): void {
  update({ view: fitted(view, wholeOf(currentRun().trace)) });
}

export function showWhole(): void {
  setView(wholeOf(currentRun().trace));
}

/** A factor above 1 zooms in. `anchor` stays where it is on the screen, and is the cursor if that is in view. */
export function zoomBy(factor: number, anchor?: Cycles): void {
  const { view, cursor } = session();
  setView(zoomed(view, factor, anchor ?? (holds(view, cursor.at) ? cursor.at : (view.from + view.to) / 2)));
}

export function panBy(shareOfView: number): void {
  const { view } = session();
  setView(panned(view, lengthOf(view) * shareOfView));
}

export function zoomTo(range: Range): void {
  if (lengthOf(range) > 0) setView(centredOn((range.from + range.to) / 2, lengthOf(range) * 1.6));
}

export function placeCursor(time: Cycles): void {
  update({ cursor: cursorAt(currentRun().trace, time) });
}

export function goToEvent(wanted: number): void {
  const { trace } = currentRun();
  const index = clamp(wanted, 0, trace.length - 1);
  const at = trace.timeOf(index);
  const { view } = session();
  update({ cursor: { at, index } });
  if (!holds(view, at)) setView(centredOn(at, lengthOf(view)));
}

/** Puts the cursor there, and zooms in if the view is too crowded to show what happened. */
export function goToMoment(time: Cycles): void {
  const { trace } = currentRun();
  placeCursor(time);
  const { view, cursor } = session();
  const timeNear = (offset: number): Cycles =>
    trace.timeOf(clamp(cursor.index + offset, 0, trace.length - 1));
  const readable = timeNear(READABLE_EVENTS / 6) - timeNear(-READABLE_EVENTS / 6);
  const isCrowded = trace.indexAt(view.to) - trace.indexAt(view.from) > READABLE_EVENTS;
  setView(centredOn(cursor.at, isCrowded && readable > 0 ? readable : lengthOf(view)));
}

/** Goes to a worst case, and measures it. */
export function goToStretch(from: Cycles, cycles: Cycles): void {
  const stretch = { from, to: Math.min(from + cycles, currentRun().trace.end) };
  goToMoment(from);
  update({ measured: cycles > 0 ? stretch : undefined });
  zoomTo(stretch);
}

/** To the next event that way, or the next of one type. */
export function step(direction: Direction, type?: EventType): void {
  const { trace } = currentRun();
  const { at, index } = session().cursor;
  const isPastEvent = direction < 0 && trace.timeOf(index) < at;
  for (
    let next = isPastEvent ? index : index + direction;
    next >= 0 && next < trace.length;
    next += direction
  ) {
    if (type === undefined || trace.typeOf(next) === type) return goToEvent(next);
  }
}

export function stepToFinding(direction: Direction): void {
  const { report, cursor } = session();
  const times = (report?.findings ?? []).map(({ at }) => at).sort((a, b) => direction * (a - b));
  const time = times.find((at) => direction * (at - cursor.at) > 0);
  if (time !== undefined) goToMoment(time);
}

/** The first mark starts a measurement at the cursor, and the second ends it there. */
export function mark(): void {
  const { measured, cursor } = session();
  const other = measured && lengthOf(measured) === 0 ? measured.from : cursor.at;
  measure(other, cursor.at);
}

export function measure(one: Cycles, other: Cycles): void {
  const { trace } = currentRun();
  const [from, to] = [Math.min(one, other), Math.max(one, other)];
  update({ measured: { from: cursorAt(trace, from).at, to: cursorAt(trace, to).at } });
}
