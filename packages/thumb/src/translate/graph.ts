import type { Site } from '../interpret/site';

/** About the most that is run between two looks at the budget, and so the most that is left to the interpreter at its end. */
const CHECKPOINT_CYCLES = 30;
/** A translation may be entered with this many cycles left, since no instruction takes more than 33. */
export const ENTRY_CYCLES = 64;

/** The root of the graph, from which there is an edge to each entry, or a node. */
export class Vertex {
  /** In reverse postorder: only an edge that closes a loop leads to the same rank or a lower one. */
  rank = -1;
  dominator: Vertex | undefined;
  /** The nodes at which paths from here meet again, the last first. */
  readonly joins: Node[] = [];
}

export class Node extends Vertex {
  /** Where it falls through to, if that is in the graph. */
  next: Node | undefined;
  /** By the branch's target. */
  readonly targets: Map<number, Node> = new Map();

  readonly successors: Node[] = [];

  isEntry = false;
  isLoopHead = false;
  isJoin = false;
  isCheckpoint = false;
  /** The most cycles from here to a checkpoint or an exit. */
  reach = 0;

  constructor(
    readonly site: Site,
    /** Otherwise it is here only for when IT skips it. */
    readonly isCarriedOut: boolean,
    /** The call, if this is part of a function that was copied into its caller. */
    readonly caller: Node | undefined,
  ) {
    super();
  }
}

function inPostorder(entries: readonly Node[]): Node[] {
  const [order, seen] = [[] as Node[], new Set<Node>()];
  const visit = (node: Node): void => {
    if (seen.has(node)) return;
    seen.add(node);
    for (const next of node.successors) visit(next);
    order.push(node);
  };
  for (const entry of entries) visit(entry);
  return order;
}

function commonDominator(a: Vertex, b: Vertex): Vertex {
  while (a !== b)
    if (a.rank > b.rank) a = a.dominator ?? b;
    else b = b.dominator ?? a;
  return a;
}

/** Finds the loops, whose heads become entries too, the joins and the checkpoints. Gives the root. */
export function findStructure(nodes: readonly Node[]): Vertex {
  const root = new Vertex();
  const postorder = inPostorder(nodes.filter(({ isEntry }) => isEntry));
  const order = postorder.toReversed();
  order.forEach((node, rank) => (node.rank = rank));
  for (const node of order) for (const next of node.successors) next.isLoopHead ||= next.rank <= node.rank;

  for (const node of order) {
    node.isEntry ||= node.isLoopHead && node.caller === undefined;
    if (node.isEntry) [node.dominator, node.isJoin] = [root, true];
    for (const next of node.successors) {
      if (next.rank <= node.rank) continue;
      next.isJoin = next.dominator !== undefined;
      next.dominator = commonDominator(next.dominator ?? node, node);
    }
  }
  for (const node of postorder) {
    if (node.isJoin) node.dominator?.joins.push(node);
    const onward = node.successors.map((next) => (next.isLoopHead || next.isCheckpoint ? 0 : next.reach));
    node.reach = node.site.cycles + Math.max(0, ...onward);
    node.isCheckpoint = node.isLoopHead || node.reach > CHECKPOINT_CYCLES;
  }
  return root;
}
