import type { CallNode } from '@rtos/firmware';
import { counted, formatDuration, formatShare, oneLine } from '@rtos/text';
import { type ReactElement, useState } from 'react';
import { useRun } from '../session/store';
import { Place } from '../ui/links';

const ROW_PX = 19;
/** A call that is narrower than this share of the width is left out. */
const NARROWEST = 0.002;

interface Frame {
  /** From the outermost call to this one. */
  readonly path: readonly CallNode[];
  /** As shares of the width. */
  readonly left: number;
  readonly width: number;
}

/** Callers lie above the functions that they call, each as wide as its share of the time. A click zooms to one. */
export function FlameGraph({ root }: { root: CallNode }): ReactElement {
  const { cpuClockHz } = useRun().timeline;
  const [focus, setFocus] = useState<readonly CallNode[]>([root]);
  const [pointed, setPointed] = useState<CallNode>();
  const frames = [
    ...focus.slice(0, -1).map((_, depth) => ({ path: focus.slice(0, depth + 1), left: 0, width: 1 })),
    ...framesOf(focus, 0, 1),
  ];
  const told = pointed ?? (focus.at(-1) as CallNode);
  return (
    <>
      <div
        className="flame"
        role="group"
        aria-label="Flame graph"
        style={{ height: ROW_PX * frames.reduce((rows, { path }) => Math.max(rows, path.length), 0) }}
        onPointerLeave={() => setPointed(undefined)}
      >
        {frames.map(({ path, left, width }, index) => {
          const node = path.at(-1) as CallNode;
          const place = { top: (path.length - 1) * ROW_PX, left: `${left * 100}%`, width: `${width * 100}%` };
          return (
            <button
              key={index}
              className={path.length < focus.length ? 'is-caller' : `tint-${tintOf(node.function)}`}
              style={place}
              onClick={() => setFocus(path)}
              onPointerEnter={() => setPointed(node)}
            >
              <bdi>{oneLine(node.function)}</bdi>
            </button>
          );
        })}
      </div>
      <p className="flame-caption">
        <bdi className="code">{oneLine(told.function)}</bdi> {formatDuration(told.cycles, cpuClockHz)},{' '}
        {formatShare(told.cycles / (root.cycles || 1))}
        {told !== root &&
          ` · ${formatDuration(told.ownCycles, cpuClockHz)} of its own · ${counted(told.calls, 'call')}`}{' '}
        <Place source={told.source} />
      </p>
    </>
  );
}

function framesOf(path: readonly CallNode[], left: number, width: number): Frame[] {
  const { cycles, children } = path.at(-1) as CallNode;
  let next = left;
  const inner = children.flatMap((child) => {
    const share = (width * child.cycles) / (cycles || 1);
    next += share;
    return share < NARROWEST ? [] : framesOf([...path, child], next - share, share);
  });
  return [{ path, left, width }, ...inner];
}

/** A function has one tint wherever it is. */
function tintOf(name: string): number {
  return [...name].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 9973, 0) % 4;
}
