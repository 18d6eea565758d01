import type { Cycles } from '@rtos/core';
import type { CallNode, FunctionProfile, ProfiledFunction } from './profile';
import type { Routine } from './routines';

/** Past these, a recursive call is folded into the function's earlier box. */
const FOLDING_DEPTH = 64;
const FOLDING_NODES = 100_000;
/** Past this, any call is folded into its caller. */
const MOST_DEPTH = 400;

export type LongestCall = FunctionProfile['longestCall'];

/** A function, as reached by one path of calls. */
export class Node {
  readonly children = new Map<Routine, Node>();
  calls: number = 0;
  ownCycles: Cycles = 0;
  longestCycles: Cycles = -1;
  longestAt: Cycles = 0;

  constructor(
    readonly routine: Routine,
    readonly parent: Node | undefined,
    readonly depth: number,
  ) {}
}

/** What is under way and not in the nodes yet: cycles to be charged, and calls that have not returned. */
export interface Unfinished {
  readonly ownCycles: ReadonlyMap<Node, Cycles>;
  readonly calls: ReadonlyMap<Node, LongestCall>;
}

/** The calls of one task or handler. */
export class CallTree {
  private readonly roots = new Map<Routine, Node>();
  private nodeCount: number = 0;

  nodeFor(routine: Routine, parent: Node | undefined): Node {
    const siblings = parent?.children ?? this.roots;
    const known = siblings.get(routine);
    if (known) return known;
    const depth = (parent?.depth ?? 0) + 1;
    if (depth > FOLDING_DEPTH || this.nodeCount > FOLDING_NODES) {
      for (let outer = parent; outer; outer = outer.parent) if (outer.routine === routine) return outer;
      if (parent && depth > MOST_DEPTH) return parent;
    }
    const node = new Node(routine, parent, depth);
    siblings.set(routine, node);
    this.nodeCount++;
    return node;
  }

  read(unfinished: Unfinished): { calls: CallNode[]; functions: FunctionProfile[] } {
    const functions = new Map<Routine, FunctionProfile>();
    const onPath = new Set<Routine>();
    const readAll = (nodes: Map<Routine, Node>): CallNode[] =>
      [...nodes.values()].map(readOne).sort((a, b) => b.cycles - a.cycles);

    const readOne = (node: Node): CallNode => {
      const { routine, calls } = node;
      const isRecursive = onPath.has(routine);
      onPath.add(routine);
      const children = readAll(node.children);
      if (!isRecursive) onPath.delete(routine);

      const ownCycles = node.ownCycles + (unfinished.ownCycles.get(node) ?? 0);
      const cycles = children.reduce((sum, child) => sum + child.cycles, ownCycles);
      const box = {
        function: routine.name,
        ...(routine.source && { source: routine.source }),
        calls,
        ownCycles,
        cycles,
      };
      const finished = { cycles: node.longestCycles, at: node.longestAt, returned: true };
      const longestCall = longer(finished, unfinished.calls.get(node));
      functions.set(
        routine,
        added(functions.get(routine), { ...box, cycles: isRecursive ? 0 : cycles }, longestCall),
      );
      return { ...box, children };
    };

    const calls = readAll(this.roots);
    return { calls, functions: [...functions.values()].sort((a, b) => b.ownCycles - a.ownCycles) };
  }
}

export function longer(one: LongestCall, other: LongestCall | undefined): LongestCall {
  return other && other.cycles > one.cycles ? other : one;
}

function added(
  total: FunctionProfile | undefined,
  more: ProfiledFunction,
  longestCall: LongestCall,
): FunctionProfile {
  return {
    ...more,
    calls: more.calls + (total?.calls ?? 0),
    ownCycles: more.ownCycles + (total?.ownCycles ?? 0),
    cycles: more.cycles + (total?.cycles ?? 0),
    longestCall: longer(longestCall, total?.longestCall),
  };
}
