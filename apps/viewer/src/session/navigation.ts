import type { Cycles, EventType, Finding } from '@rtos/core';
import type { Trace } from '@rtos/trace';
import { bookkeepingIn } from '../events/bookkeeping';
import { nextRepeat } from '../findings/times';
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

/** How many times longer the view is than the stretch that matters. */
const AROUND_CAUSE = 3;
const AROUND_ARRIVAL = 40;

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

/** Goes to its first time, and brings its cause into view too if that is near enough for both to be read. */
export function goToFinding({ at, cause }: Finding): void {
  const { trace } = currentRun();
  goToMoment(at);
  // On the event that tells of it, the machine is still at the very instruction.
  for (let index = trace.indexAt(at); index > 0 && trace.timeOf(index) === at; index--)
    if (trace.typeOf(index) === 'warned') update({ cursor: { at, index } });
  if (!cause || cause.at >= at || trace.indexAt(at) - trace.indexAt(cause.at) > READABLE_EVENTS) return;
  update({ measured: { from: cause.at, to: at } });
  setView(centredOn((cause.at + at) / 2, (at - cause.at) * AROUND_CAUSE));
}

/** Close enough to see what an interrupt broke into. */
export function goToArrival(at: Cycles): void {
  const { trace } = currentRun();
  placeCursor(at);
  const [before, after] = [trace.indexAt(at - 1), Math.min(trace.indexAt(at) + 1, trace.length - 1)];
  const nearest = Math.min(at - trace.timeOf(before), trace.timeOf(after) - at);
  setView(centredOn(at, Math.max(nearest, 1) * AROUND_ARRIVAL));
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
  const isBookkeeping = session().showsBookkeeping ? () => false : bookkeepingIn(currentRun());
  const isPastEvent = direction < 0 && trace.timeOf(index) < at;
  for (
    let next = isPastEvent ? index : index + direction;
    next >= 0 && next < trace.length;
    next += direction
  ) {
    if (type === undefined ? !isBookkeeping(next) : trace.typeOf(next) === type) return goToEvent(next);
  }
}

export function stepToFinding(direction: Direction): void {
  const { report, cursor } = session();
  const repeat = nextRepeat(report?.findings ?? [], cursor.at, direction);
  if (repeat) goToMoment(repeat.at);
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
