import './graph.css';
import { counted, oneLine } from '@rtos/text';
import { type ReactElement, useDeferredValue, useMemo, useState } from 'react';
import { goToEvent } from '../session/navigation';
import { useRun } from '../session/store';
import { Empty } from '../ui/card';
import { matcherOf } from '../ui/matcher';
import { type Drawing, type Edge, edgesOf, layOut, nounOf } from './layout';

/** More would take long to lay out, and could not be read. */
const MOST_EDGES = 150;

/** Who sends to, waits on and wakes whom. */
export function GraphPanel(): ReactElement {
  const run = useRun();
  const [typed, setTyped] = useState('');
  const query = useDeferredValue(typed);
  const all = useMemo(() => edgesOf(run), [run]);
  const matching = useMemo(() => around(all, query), [all, query]);
  const drawing = useMemo(
    () => layOut(matching.toSorted((a, b) => b.count - a.count).slice(0, MOST_EDGES)),
    [matching],
  );
  if (all.length === 0)
    return (
      <Empty title="Nothing passed between tasks in this run">
        Sends, gives, takes and notifications would be drawn here.
      </Empty>
    );
  return (
    <div className="graph">
      <div className="toolbar">
        <input
          type="search"
          aria-label="Filter the graph"
          placeholder="Only what is near a task or an object"
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
        <span className="none">
          {matching.length > MOST_EDGES &&
            `The ${MOST_EDGES} busiest of ${counted(matching.length, 'link')}. `}
          Amber: a task waited there, and was woken. Click a link for its first time.
        </span>
      </div>
      <div className="graph-scroller">
        {matching.length > 0 && <Picture drawing={drawing} onPick={setTyped} />}
      </div>
    </div>
  );
}

/** The links of the nodes that match, and those of the objects at their other ends. */
function around(edges: readonly Edge[], query: string): Edge[] {
  const matches = matcherOf(query);
  const own = edges.filter(({ from, to }) =>
    query.includes('-') ? matches(`${from.name} ${to.name}`) : matches(from.name) || matches(to.name),
  );
  if (query.includes('-')) return own;
  const objects = new Set(own.flatMap(({ from, to }) => [from, to]).filter(({ role }) => role === 'object'));
  return edges.filter((edge) => own.includes(edge) || objects.has(edge.from) || objects.has(edge.to));
}

function Picture({ drawing, onPick }: { drawing: Drawing; onPick: (name: string) => void }): ReactElement {
  const { width, height, nodes, edges } = drawing;
  return (
    <svg width={width} height={height} role="group" aria-label="Graph">
      <marker
        id="arrow"
        viewBox="0 0 8 8"
        refX="8"
        refY="4"
        markerWidth="8"
        markerHeight="8"
        markerUnits="userSpaceOnUse"
        orient="auto"
      >
        <path d="M0 0 8 4 0 8Z" fill="context-stroke" />
      </marker>
      {edges.map(({ edge, path, x, y, text }, index) => (
        <g
          key={index}
          className={`edge ${toneOf(edge)}`}
          role="button"
          aria-label={oneLine(sentenceOf(edge))}
          onClick={() => goToEvent(edge.event)}
        >
          <title>{oneLine(sentenceOf(edge))}</title>
          <path d={path} markerEnd="url(#arrow)" />
          <text x={x} y={y - 8}>
            {text}
          </text>
        </g>
      ))}
      {nodes.map(({ node, x, y, width, height, text }) => (
        <g
          key={node.key}
          className={`node ${node.role}`}
          transform={`translate(${x} ${y})`}
          onClick={() => onPick(node.name)}
        >
          <title>{oneLine(node.name)}</title>
          <rect
            x={-width / 2}
            y={-height / 2}
            width={width}
            height={height}
            rx={node.role === 'object' ? height / 2 : 5}
          />
          <text y={-6}>{text}</text>
          <text y={9} className="kind">
            {node.kind}
          </text>
        </g>
      ))}
    </svg>
  );
}

function toneOf({ failures, wakes, kind }: Edge): string {
  return `${failures > 0 ? 'failed' : wakes > 0 ? 'woke' : ''} ${kind}`;
}

function sentenceOf(edge: Edge): string {
  const { from, to, count, waits, wakes, failures } = edge;
  const figures = [
    ...(count > 0 ? [counted(count, nounOf(edge))] : []),
    ...(waits > 0 ? [`${counted(waits, 'wait')}, ${counted(wakes, 'wake-up')}`] : []),
    ...(failures > 0 ? [`${failures} with no room`] : []),
  ];
  return `${from.name} to ${to.name}: ${figures.join(', ')}`;
}
