import dagre from '@dagrejs/dagre';
import type { Id } from '@rtos/core';
import { formatCount, oneLine } from '@rtos/text';
import type { Link } from '@rtos/timeline';
import type { Run } from '../session/store';

const LETTER_PX = 6.8;
const MOST_LETTERS = 42;

export interface Node {
  /** Those of one name and kind share a node. */
  readonly key: string;
  readonly name: string;
  readonly role: 'task' | 'interrupt' | 'object';
  readonly kind: string;
}

export interface Edge extends Omit<Link, 'from' | 'to'> {
  readonly from: Node;
  readonly to: Node;
}

interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly nodes: readonly (Box & { readonly node: Node; readonly text: string })[];
  readonly edges: readonly {
    readonly edge: Edge;
    readonly path: string;
    readonly x: number;
    readonly y: number;
    readonly text: string;
  }[];
}

/** The links of a run, with namesakes joined. */
export function edgesOf({ trace, timeline }: Run): Edge[] {
  const handlers = new Set(timeline.interrupts.map(({ id }) => id));
  const nodes = new Map<string, Node>();
  function nodeOf(id: Id): Node {
    const role = trace.kindOf(id) ? 'object' : handlers.has(id) ? 'interrupt' : 'task';
    const [name, kind] = [trace.nameOf(id), trace.kindOf(id)?.replace('-', ' ') ?? role];
    const key = `${kind} ${name}`;
    if (!nodes.has(key)) nodes.set(key, { key, name, role, kind });
    return nodes.get(key) as Node;
  }
  const edges = new Map<string, Edge>();
  for (const link of timeline.links) {
    const [from, to] = [nodeOf(link.from), nodeOf(link.to)];
    const key = JSON.stringify([from.key, to.key, link.kind]);
    const known = edges.get(key);
    const sum = (figure: 'count' | 'waits' | 'wakes' | 'failures'): number =>
      link[figure] + (known?.[figure] ?? 0);
    edges.set(key, {
      ...(known ?? link),
      from,
      to,
      count: sum('count'),
      waits: sum('waits'),
      wakes: sum('wakes'),
      failures: sum('failures'),
    });
  }
  return [...edges.values()];
}

/** What an edge's count is of. */
export function nounOf({ kind, from, to }: Edge): string {
  if (kind === 'send')
    return to.kind === 'event group' ? 'set' : to.kind.endsWith('semaphore') ? 'give' : 'send';
  if (kind === 'receive') return /mutex|semaphore/.test(from.kind) ? 'take' : 'receive';
  return kind === 'notify' ? 'notification' : kind;
}

/** From left to right, in the direction that data flows. */
export function layOut(edges: readonly Edge[]): Drawing {
  const graph = new dagre.graphlib.Graph({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', nodesep: 12, edgesep: 8, ranksep: 36, marginx: 16, marginy: 16 });
  const nodes = [...new Set(edges.flatMap(({ from, to }) => [from, to]))];
  const ids = new Map(nodes.map((node, index) => [node, `${index}`]));
  const texts = nodes.map(({ name }) => shortened(oneLine(name)));
  nodes.forEach(({ kind }, index) => {
    const letters = Math.max((texts[index] as string).length, kind.length * 0.8);
    graph.setNode(`${index}`, { width: letters * LETTER_PX + 28, height: 38 });
  });
  const ends = edges.map(({ from, to }, index) => ({
    v: ids.get(from) as string,
    w: ids.get(to) as string,
    name: `${index}`,
  }));
  const labels = edges.map(labelOf);
  ends.forEach((end, index) =>
    graph.setEdge(end, { width: (labels[index] as string).length * 5.8, height: 16, labelpos: 'c' }),
  );
  dagre.layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    nodes: nodes.map((node, index) => ({
      ...(graph.node(`${index}`) as Box),
      node,
      text: texts[index] as string,
    })),
    edges: edges.map((edge, index) => {
      const { points, x, y } = graph.edge(ends[index] as dagre.Edge) as dagre.GraphEdge & Box;
      return { edge, path: curveThrough(points), x, y, text: labels[index] as string };
    }),
  };
}

function labelOf(edge: Edge): string {
  const { count, waits, failures } = edge;
  const part = (figure: number, noun: string): string[] =>
    figure > 0 ? [`${formatCount(figure)} ${noun}${figure > 1 ? 's' : ''}`] : [];
  return [...part(count, nounOf(edge)), ...part(waits, 'wait'), ...part(failures, 'failure')].join(' · ');
}

function shortened(name: string): string {
  return name.length <= MOST_LETTERS ? name : `${name.slice(0, MOST_LETTERS - 11)}…${name.slice(-10)}`;
}

/** It leaves and reaches each point on the level. */
function curveThrough(points: readonly { x: number; y: number }[]): string {
  return points
    .map(({ x, y }, index) => {
      const last = points[index - 1];
      return last ? `C${(last.x + x) / 2},${last.y} ${(last.x + x) / 2},${y} ${x},${y}` : `M${x},${y}`;
    })
    .join(' ');
}
