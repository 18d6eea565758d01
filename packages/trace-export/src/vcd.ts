import type { Cycles } from '@rtos/core';
import { buildTimeline, TASK_STATES } from '@rtos/timeline';
import type { Trace } from '@rtos/trace';
import TinyQueue from 'tinyqueue';
import { inPieces, timeScale } from './common';
import { type Change, type Scope, type Signal, signalsOf } from './signals';

type Lines = Generator<string, void>;

/** A signal as the dump goes through it. */
interface Cursor {
  readonly signal: Signal;
  readonly order: number;
  readonly code: string;
  value: number | undefined;
  next: Change | undefined;
}

const UNITS = ['s', 'ms', 'us', 'ns', 'ps', 'fs'];
const LONGEST_NAME = 200;

/** The trace as a value change dump (IEEE 1364), for GTKWave and its like, as pieces of text. */
export function toVcd(trace: Trace): Iterable<string> {
  return inPieces(linesOf(trace));
}

function* linesOf(trace: Trace): Lines {
  const timeline = buildTimeline(trace);
  const { start, end, cpuClockHz } = timeline;
  const digits = digitsFor(cpuClockHz);
  const unit = Math.ceil(digits / 3);
  const timeOf = timeScale(cpuClockHz, digits);
  const cursors: Cursor[] = [];
  yield '$version @rtos/trace-export $end\n';
  yield `$comment state: ${TASK_STATES.map((state, code) => `${code} ${state}`).join(', ')} $end\n`;
  if (trace.problem) yield `$comment The trace is incomplete (${trace.problem.kind}). $end\n`;
  yield `$timescale ${10 ** (unit * 3 - digits)} ${UNITS[unit]} $end\n`;
  yield* declare(signalsOf(timeline), 'rtos', cursors);
  yield '$enddefinitions $end\n';

  yield `#${timeOf(start)}\n$dumpvars\n`;
  for (const cursor of cursors) {
    advance(cursor, start, end);
    yield valueLine(cursor);
  }
  yield '$end\n';

  const timeOfNext = ({ next }: Cursor): Cycles => next?.[0] ?? Infinity;
  const waiting = new TinyQueue(
    cursors.filter(({ next }) => next),
    (a, b) => timeOfNext(a) - timeOfNext(b) || a.order - b.order,
  );
  let now = start;
  for (let cursor = waiting.pop(); cursor; cursor = waiting.pop()) {
    const { value } = cursor;
    const at = timeOfNext(cursor);
    advance(cursor, at, end);
    if (cursor.next) waiting.push(cursor);
    if (cursor.value === value) continue;
    if (at > now) yield `#${timeOf((now = at))}\n`;
    yield valueLine(cursor);
  }
  if (end > now) yield `#${timeOf(end)}\n`;
}

/** The coarsest power of ten that measures a cycle exactly, or else to within one part in a hundred. */
function digitsFor(cpuClockHz: number): number {
  let digits = 0;
  while (10 ** digits % cpuClockHz !== 0 && 10 ** digits < 100 * cpuClockHz) digits++;
  return digits;
}

function* declare({ members }: Scope, name: string, cursors: Cursor[]): Lines {
  yield `$scope module ${name} $end\n`;
  const taken = new Set<string>();
  for (const [place, member] of members.entries()) {
    let unique = identifierFor(member.name);
    while (taken.has(unique)) unique += `_${place + 1}`;
    taken.add(unique);
    if ('members' in member) yield* declare(member, unique, cursors);
    else {
      const order = cursors.length;
      const code = order.toString(36);
      cursors.push({ signal: member, order, code, value: member.initial, next: nextOf(member) });
      yield `$var ${member.width === 'real' ? 'real 64' : `wire ${member.width}`} ${code} ${unique} $end\n`;
    }
  }
  yield '$upscope $end\n';
}

/** A space or a `$` in a name would be read as part of the format, and a dot or a bracket as hierarchy. */
function identifierFor(name: string): string {
  return name
    .slice(0, LONGEST_NAME)
    .replace(/\W/gu, '_')
    .replace(/^(?=\d|$)/, '_');
}

/** Takes in the changes up to `at`. A span that the end of the trace closes is not shown as ending. */
function advance(cursor: Cursor, at: Cycles, end: Cycles): void {
  for (; cursor.next && cursor.next[0] <= at; cursor.next = nextOf(cursor.signal)) {
    const [changeAt, value, closes] = cursor.next;
    if (!closes || changeAt < end) cursor.value = value;
  }
}

function nextOf({ changes }: Signal): Change | undefined {
  return changes.next().value ?? undefined;
}

function valueLine({ signal: { width }, code, value }: Cursor): string {
  if (width === 'real') return `r${value ?? 0} ${code}\n`;
  if (width === 1) return `${value ?? 'x'}${code}\n`;
  return `b${value === undefined ? 'x' : (value % 2 ** width).toString(2)} ${code}\n`;
}
