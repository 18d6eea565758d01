// What to translate is found from what the interpreter has seen: every path that was taken from an entry, through calls and
// their returns. There is only the one entry, so nearly every loop is a loop of WebAssembly's own.

import type { Site } from '../interpret/site';
import type { Sites } from '../interpret/sites';

const MOST_NODES = 80;
/** Of instructions that other translations hold already. Without a limit, each loop of a function would get a copy of it all. */
const MOST_COPIES = 60;
const DEEPEST_CALL = 4;
/** The most that is run between two looks at the budget, and so about the most that is left to the interpreter at its end. */
const CHECKPOINT_CYCLES = 40;

/** A call that has been followed. The nodes of one function are made anew for each. */
interface Frame {
  readonly nodes: Map<Site, Node>;
  readonly depth: number;
  readonly callee?: number;
  readonly caller?: { readonly frame: Frame; readonly returnAddress: number };
}

export class Node {
  /** Where it falls through to, if that is in the region. */
  next: Node | undefined;
  /** By the branch's target. */
  readonly targets: Map<number, Node> = new Map();

  /** In reverse postorder: only an edge that closes a loop leads to the same rank or a lower one. */
  rank = -1;
  forwardEdges = 0;
  isLoopHead = false;
  dominator: Node | undefined;
  /** The nodes at which paths from here meet again, the last first. */
  readonly joins: Node[] = [];

  isCheckpoint = false;
  /** The most cycles from here to a checkpoint or an exit. */
  reach = 0;

  constructor(
    readonly site: Site,
    readonly frame: Frame,
    /** Otherwise it is here only for when IT skips it. */
    readonly isCarriedOut: boolean,
  ) {}

  get successors(): Node[] {
    return this.next === undefined ? [...this.targets.values()] : [...this.targets.values(), this.next];
  }
}

export interface Region {
  readonly entry: Node;
  readonly nodes: readonly Node[];
  /** Those in it, and those that it stops short of. */
  readonly sites: ReadonlySet<Site>;
}

class Explorer {
  readonly nodes: Node[] = [];
  readonly met = new Set<Site>();

  private copies = 0;

  constructor(
    private readonly sites: Sites,
    private readonly followsCalls: boolean,
  ) {}

  nodeFor(site: Site | undefined, frame: Frame): Node | undefined {
    if (site === undefined) return undefined;
    const known = frame.nodes.get(site);
    if (known !== undefined || this.nodes.length === MOST_NODES) return known;
    this.met.add(site);
    const isAnnounced = this.followsCalls && (site.branch === 'call' || site.branch === 'return');
    const isCarriedOut = site.isTranslatable && !isAnnounced;
    if (site.isCaught || site.waitCredit > 0 || !(isCarriedOut || site.isConditional)) return undefined;
    if (site.copies > 0 && this.copies++ >= MOST_COPIES) return undefined;
    const node = new Node(site, frame, isCarriedOut);
    frame.nodes.set(site, node);
    this.nodes.push(node);
    return node;
  }

  follow(node: Node): void {
    const { site, frame } = node;
    if (site.hasFallenThrough)
      node.next = this.nodeFor(this.sites.known(site.nextAddress, site.nextState), frame);
    if (!node.isCarriedOut) return;
    if (site.branch === 'return') {
      if (frame.caller !== undefined) this.link(node, frame.caller.returnAddress | 1, frame.caller.frame);
      return;
    }
    for (const target of site.targets)
      this.link(node, target, site.branch === 'call' ? this.enter(node, target) : frame);
  }

  private link(node: Node, target: number, frame: Frame | undefined): void {
    const successor = frame && target & 1 ? this.nodeFor(this.sites.known(target & ~1, 0), frame) : undefined;
    if (successor !== undefined) node.targets.set(target, successor);
  }

  private enter({ site, frame }: Node, callee: number): Frame | undefined {
    for (let outer: Frame | undefined = frame; outer !== undefined; outer = outer.caller?.frame)
      if (outer.callee === callee) return undefined;
    if (frame.depth === DEEPEST_CALL) return undefined;
    return {
      nodes: new Map(),
      depth: frame.depth + 1,
      callee,
      caller: { frame, returnAddress: site.nextAddress },
    };
  }
}

function inPostorder(entry: Node): Node[] {
  const [order, seen] = [[] as Node[], new Set<Node>()];
  const visit = (node: Node): void => {
    seen.add(node);
    for (const successor of node.successors) if (!seen.has(successor)) visit(successor);
    order.push(node);
  };
  visit(entry);
  return order;
}

function commonDominator(a: Node, b: Node): Node {
  while (a !== b)
    if (a.rank > b.rank) a = a.dominator ?? b;
    else b = b.dominator ?? a;
  return a;
}

function findStructure(postorder: readonly Node[]): void {
  const order = postorder.toReversed();
  order.forEach((node, rank) => (node.rank = rank));
  for (const node of order)
    for (const successor of node.successors)
      if (successor.rank <= node.rank) successor.isLoopHead = true;
      else {
        successor.forwardEdges++;
        successor.dominator = commonDominator(successor.dominator ?? node, node);
      }
  for (const node of postorder) {
    if (node.forwardEdges > 1) node.dominator?.joins.push(node);
    const onward = node.successors.map((each) => (each.isLoopHead || each.isCheckpoint ? 0 : each.reach));
    node.reach = node.site.cycles + Math.max(0, ...onward);
    node.isCheckpoint = node.isLoopHead || node.rank === 0 || node.reach > CHECKPOINT_CYCLES;
  }
}

/** Nothing if the entry itself needs the interpreter. */
export function findRegion(start: Site, sites: Sites, followsCalls: boolean): Region | undefined {
  const explorer = new Explorer(sites, followsCalls);
  const entry = explorer.nodeFor(start, { nodes: new Map(), depth: 0 });
  if (entry === undefined) return undefined;
  // Breadth first, since the list grows meanwhile: what is cut off for size is then what lies farthest away.
  for (const node of explorer.nodes) explorer.follow(node);
  findStructure(inPostorder(entry));
  return { entry, nodes: explorer.nodes, sites: explorer.met };
}
