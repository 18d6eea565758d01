// A region is about one function: every path that the interpreter has seen it take, with the small functions that it calls copied
// in. Compiling is dear, so an instruction should be in one region only. A region therefore has an entry wherever execution may come
// back to it: at each loop, after each call, and after each instruction that it may leave to the interpreter.

import type { Site } from '../interpret/site';
import type { Sites } from '../interpret/sites';
import { findStructure, Node, type Vertex } from './graph';

const MOST_NODES = 800;
const MOST_INLINED_SITES = 32;

export class Region {
  readonly nodes: Node[] = [];
  /** Those in it, and those that it stops short of. */
  readonly sites: Set<Site> = new Set();
  readonly root: Vertex;
  readonly entries: readonly Node[];

  private readonly byCaller = new Map<Node | undefined, Map<Site, Node>>();

  constructor(
    readonly starts: readonly Site[],
    private readonly known: Sites,
    private readonly followsCalls: boolean,
  ) {
    for (const start of starts) this.enterAt(start);
    // Breadth first, since the list grows meanwhile: what is cut off for size is then what lies farthest away.
    for (const node of this.nodes) this.follow(node);
    this.root = findStructure(this.nodes);
    this.entries = this.nodes.filter(({ isEntry }) => isEntry);
  }

  get isFull(): boolean {
    return this.nodes.length === MOST_NODES;
  }

  holds(site: Site): boolean {
    return this.byCaller.get(undefined)?.has(site) ?? false;
  }

  private canCarryOut(site: Site): boolean {
    return (
      site.isTranslatable && !(this.followsCalls && (site.branch === 'call' || site.branch === 'return'))
    );
  }

  private after(site: Site): Site | undefined {
    return this.known.known(site.nextAddress, site.nextState);
  }

  private at(target: number): Site | undefined {
    return target & 1 ? this.known.known(target & ~1, 0) : undefined;
  }

  private enterAt(site: Site | undefined): void {
    const node = this.nodeFor(site, undefined);
    if (node !== undefined) node.isEntry = true;
  }

  private nodeFor(site: Site | undefined, caller: Node | undefined): Node | undefined {
    if (site === undefined || site.isForgotten) return undefined;
    const nodes = this.byCaller.get(caller) ?? new Map<Site, Node>();
    this.byCaller.set(caller, nodes);
    if (nodes.has(site) || this.isFull) return nodes.get(site);
    const isFirstMeeting = !this.sites.has(site);
    this.sites.add(site);
    if (site.isCaught || site.waitCredit > 0 || (site.entry !== 0 && site.home?.isFull)) return undefined;
    if (!this.canCarryOut(site) && !site.isConditional) {
      if (isFirstMeeting && (site.hasFallenThrough || site.branch === 'call')) this.enterAt(this.after(site));
      return undefined;
    }
    const node = new Node(site, this.canCarryOut(site), caller);
    nodes.set(site, node);
    this.nodes.push(node);
    return node;
  }

  private follow(node: Node): void {
    const { site, caller } = node;
    if (site.hasFallenThrough) node.next = this.nodeFor(this.after(site), caller);
    if (node.next) node.successors.push(node.next);
    if (node.next && caller === undefined && (!node.isCarriedOut || site.hasMadeSpecialAccess))
      node.next.isEntry = true;
    if (!node.isCarriedOut) return;
    if (site.branch === 'jump') for (const target of site.targets) this.link(node, target, caller);
    else if (site.branch === 'return' && caller !== undefined)
      this.link(node, caller.site.nextAddress | 1, undefined);
    else if (site.branch === 'call') {
      for (const target of site.targets) if (this.isSmallLeaf(target)) this.link(node, target, node);
      if (node.targets.size < site.targets.length) this.enterAt(this.at(site.nextAddress | 1));
    }
  }

  private link(node: Node, target: number, caller: Node | undefined): void {
    const successor = this.nodeFor(this.at(target), caller);
    if (successor === undefined) return;
    node.targets.set(target, successor);
    node.successors.unshift(successor);
  }

  private isSmallLeaf(target: number): boolean {
    const body = new Set([this.at(target)]);
    for (const site of body) {
      if (site === undefined || site.isCaught || site.waitCredit > 0 || site.branch === 'call') return false;
      if (body.size > MOST_INLINED_SITES || (site.hasRun && !this.canCarryOut(site))) return false;
      if (site.hasFallenThrough) body.add(this.after(site));
      if (site.branch === 'jump') for (const next of site.targets) body.add(this.at(next));
    }
    return true;
  }
}
