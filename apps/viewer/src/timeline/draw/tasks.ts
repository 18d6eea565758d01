// Each state has a shape as well as a colour: running is a full block, ready a slim one, and waiting a line or a band.
import { type Id, NO_ID } from '@rtos/core';
import { describeTaskSpan, spansBetween, TASK_STATES, WAIT_REASONS } from '@rtos/timeline';
import type { Run } from '../../session/store';
import { RUNNING, type TaskRow } from '../layout/lanes';
import { shadeInterruptions } from './interruptions';
import { type Band, inset, middleOf, type Painter } from './painter';

const DASH_PX = 4;
const SHORT_NAME_LENGTH = 6;

export function drawTask(painter: Painter, run: Run, lane: TaskRow, band: Band): void {
  const { spans } = lane;
  const rows = spansBetween(spans, painter.scale.from, painter.scale.to);
  const block = inset(band, 4);
  if (painter.isCrowdedBy(rows)) return drawShares(painter, lane, block);

  for (let row = rows.from; row < rows.to; row++) {
    if (spans.state[row] !== RUNNING) drawWait(painter, run, lane, row, block);
  }
  for (let row = rows.from; row < rows.to; row++) {
    if (spans.state[row] === RUNNING) drawRunning(painter, run, lane, row, block);
    if (hasInherited(lane, row)) {
      const [left, right] = edgesOf(painter, lane, row);
      painter.box('inherited', left, right, { top: block.top - 3, height: 3 });
    }
  }
}

function drawShares(painter: Painter, { spans, running, ready, isIdle }: TaskRow, block: Band): void {
  if (!isIdle) {
    painter.bars(
      'ready',
      block,
      (from, to) => (running.between(from, to) + ready.between(from, to)) / (to - from),
    );
  }
  painter.bars(isIdle ? 'idle' : 'running', block, (from, to) => {
    const share = running.between(from, to) / (to - from);
    if (share > 0) return share;
    // A task can run for no time at all, and that must still show.
    const rows = spansBetween(spans, from, to);
    return spans.state.subarray(rows.from, rows.to).includes(RUNNING) ? Number.MIN_VALUE : 0;
  });
}

function drawRunning(painter: Painter, run: Run, lane: TaskRow, row: number, block: Band): void {
  const { spans, isIdle } = lane;
  const [left, right] = edgesOf(painter, lane, row);
  painter.box(isIdle ? 'idle' : 'running', left, right, block);
  shadeInterruptions(painter, run.timeline.cpu, spans, row, block, (actor) => !lane.ids.includes(actor));
  if (!hasInherited(lane, row)) return;
  const priority = spans.priority[row] as number;
  painter.label(
    'on-running',
    left,
    right,
    block,
    () => [`inherited priority ${priority}`, `↑ ${priority}`],
    'running',
  );
}

function drawWait(painter: Painter, { trace }: Run, lane: TaskRow, row: number, block: Band): void {
  const { spans } = lane;
  const [left, right] = edgesOf(painter, lane, row);
  const state = TASK_STATES[spans.state[row] as number];
  const reason = WAIT_REASONS[spans.reason[row] as number];
  const object: Id = spans.object[row] as number;
  const line = { top: middleOf(block), height: 1 };
  const wordings = (): string[] => [
    describeTaskSpan(spans, row, (id) => trace.nameOf(id)).replace(/^blocked: /, ''),
    ...(object === NO_ID
      ? []
      : [trace.nameOf(object), `${trace.nameOf(object).slice(0, SHORT_NAME_LENGTH)}…`]),
  ];

  if (state === 'ready') {
    painter.box(lane.isIdle ? 'line' : 'ready', left, right, lane.isIdle ? line : inset(block, 6));
  } else if (state === 'blocked' && reason !== 'delay' && reason !== 'period' && reason !== 'timers') {
    painter.box('blocked', left, right, inset(block, 2));
    painter.label('muted', left, right, block, wordings);
  } else {
    if (state === 'blocked') painter.box('line', left, right, line);
    else drawDashes(painter, left, right, line);
    painter.label('muted', left, right, inset(block, 3), wordings, 'surface');
  }
}

function drawDashes(painter: Painter, left: number, right: number, line: Band): void {
  const end = Math.min(right, painter.scale.width);
  for (let x = Math.max(left, 0); x < end; x += 2 * DASH_PX)
    painter.box('muted', x, Math.min(x + DASH_PX, end), line);
}

function edgesOf({ scale }: Painter, { spans }: TaskRow, row: number): [number, number] {
  return [scale.x(spans.start[row] as number), scale.x(spans.end[row] as number)];
}

function hasInherited({ spans }: TaskRow, row: number): boolean {
  return (spans.priority[row] as number) > (spans.basePriority[row] as number);
}
