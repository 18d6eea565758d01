// Each state has a shape as well as a colour: running is a full block, ready a slim one, and waiting a line or a band.
import { type Id, NO_ID } from '@rtos/core';
import { describeTaskSpan, spansBetween, TASK_STATES, WAIT_REASONS } from '@rtos/timeline';
import type { Run } from '../../session/store';
import { RUNNING, type TaskRow } from '../layout/lanes';
import type { Range } from '../layout/range';
import { drawByCrowding, drawOutstanding } from './crowds';
import { type Band, inset, middleOf, type Painter } from './painter';
import { drawUse, shadeUse } from './use';

const DASH_PX = 4;

export function drawTask(painter: Painter, run: Run, lane: TaskRow, band: Band): void {
  const block = inset(band, Math.min(4, band.height / 6));
  drawByCrowding(painter, {
    of: lane.running,
    exactly: (part) => drawSpans(painter, run, lane, part, block),
    asShares: (part) => drawShares(painter, lane, part, block),
  });
}

function drawSpans(painter: Painter, run: Run, lane: TaskRow, { from, to }: Range, block: Band): void {
  const { spans } = lane;
  const rows = spansBetween(spans, from, to);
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

function drawShares(
  painter: Painter,
  { running, ready, blocked, processor, isIdle }: TaskRow,
  part: Range,
  block: Band,
): void {
  drawOutstanding(painter, 'blocked', blocked, part, inset(block, 2));
  if (!isIdle) {
    const wanted = (from: number, to: number): number =>
      processor.all.cyclesBetween(from, to) + ready.cyclesBetween(from, to);
    painter.bars('ready', block, (from, to) => wanted(from, to) / (to - from));
    drawOutstanding(painter, 'ready', ready, part, inset(block, block.height / 3));
  }
  drawUse(painter, isIdle ? 'idle' : 'running', processor, running, block);
  if (processor.spinning.cycles + processor.asleep.cycles === 0)
    drawOutstanding(painter, isIdle ? 'idle' : 'running', running, part, block);
}

function drawRunning(painter: Painter, run: Run, lane: TaskRow, row: number, block: Band): void {
  const { spans, isIdle } = lane;
  const [left, right] = edgesOf(painter, lane, row);
  painter.box(isIdle ? 'idle' : 'running', left, right, block);
  shadeUse(painter, run.timeline.cpu, lane, row, block);
  if (!hasInherited(lane, row)) return;
  const priority = spans.priority[row] as number;
  painter.label('on-running', left, right, block, () => [`inherited priority ${priority}`, `↑ ${priority}`], {
    backing: 'running',
  });
}

function drawWait(painter: Painter, { trace }: Run, lane: TaskRow, row: number, block: Band): void {
  const { spans } = lane;
  const [left, right] = edgesOf(painter, lane, row);
  const state = TASK_STATES[spans.state[row] as number];
  const reason = WAIT_REASONS[spans.reason[row] as number];
  const object: Id = spans.object[row] as number;
  const line = { top: middleOf(block), height: 1 };
  const wordings = (): string[] => [
    describeTaskSpan(
      spans,
      row,
      (id) => trace.nameOf(id),
      (id) => trace.kindOf(id),
    ).replace(/^blocked: /, ''),
    ...(object === NO_ID ? [] : [trace.nameOf(object)]),
  ];

  // A wait of less than a pixel would only hide the running beside it.
  if ((spans.end[row] as number) - (spans.start[row] as number) < painter.scale.cyclesPerPx) return;
  if (state === 'ready') {
    painter.box(
      lane.isIdle ? 'line' : 'ready',
      left,
      right,
      lane.isIdle ? line : inset(block, block.height / 3),
    );
  } else if (state === 'blocked' && reason !== 'delay' && reason !== 'period' && reason !== 'timers') {
    painter.box('blocked', left, right, inset(block, 2));
    painter.label('muted', left, right, block, wordings);
  } else {
    if (state === 'blocked') painter.box('line', left, right, line);
    else drawDashes(painter, left, right, line);
    painter.label('muted', left, right, inset(block, 3), wordings, { backing: 'surface' });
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
