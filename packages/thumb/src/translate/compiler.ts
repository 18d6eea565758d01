// A region becomes one function, which is told the cycles that are left and the entry. Its graph becomes nested blocks by
// way of the dominator tree: a loop's head opens a `loop`, and a node at which paths meet follows a `block` that they leave.

import type { Banks } from '../banks';

import type { Site } from '../interpret/site';
import { BUSY_WORDS, COUNTERS_OFFSET, EXIT_CODE, EXIT_TARGET, EXIT_TRANSLATION } from '../layout';
import { Assembler, constant, type Label, type Value } from './assembler';
import type { Assumptions } from './context';
import { Emitter } from './emitter';
import { AFTER, BEFORE, BRANCHED, EXIT_CYCLES_SHIFT, exitCode } from './exit';
import type { Node, Vertex } from './graph';
import { HeldWords, type Known, NOTHING_KNOWN } from './held-words';
import type { Region } from './region';

/** A vertex is the label of its loop, so the block that a join follows needs another. */
const blockBefore = ({ joins }: Node): Label => joins;

const owing = (known: Known, cycles: number): Known => ({ ...known, owedCycles: known.owedCycles + cycles });

/** What is known once an instruction has happened, or may have. */
function after(known: Known, { writes, hasCheckedFpu }: Emitter, isCertain: boolean): Known {
  const constants = known.constants.slice();
  for (const [word, value] of writes)
    if (word < BUSY_WORDS) constants[word] = isCertain && value.constant !== undefined ? value : undefined;
  return {
    constants,
    isFpuReady: known.isFpuReady || (isCertain && hasCheckedFpu),
    owedCycles: known.owedCycles,
  };
}

export class Compiler {
  private readonly code = new Assembler();
  private readonly cyclesLeft = this.code.newLocal();
  private readonly entry = this.code.newLocal();
  private readonly exit = this.code.newLocal();
  private readonly target = this.code.newLocal();
  private readonly held = new HeldWords(this.code);
  private readonly toInterpreter = {};
  private readonly toDispatcher = {};

  constructor(
    private readonly region: Region,
    private readonly banks: Banks,
    private readonly assumptions: Assumptions,
  ) {}

  compile(index: number): Assembler {
    const { code, held } = this;
    const { root, entries } = this.region;
    const enter = (): void => code.branchBy(this.entry, entries.map(blockBefore));
    code.block(this.toDispatcher, () => {
      code.block(this.toInterpreter, () => code.loop(root, () => this.withJoins(root, enter)));
      code.assign(this.target, constant(0));
    });
    held.storeLocals();
    code.store('i32.store', 4 * EXIT_TARGET, this.target);
    code.store('i32.store', 4 * EXIT_CODE, this.exit);
    code.store('i32.store', 4 * EXIT_TRANSLATION, constant(index));
    code.push(
      code.op('i32.sub', this.cyclesLeft, code.op('i32.shr_u', this.exit, constant(EXIT_CYCLES_SHIFT))),
    );
    code.insert(0, () => held.loadLocals());
    return code;
  }

  /** Like all below that take a node, it ends every path with a branch. */
  private goTo(node: Node, known: Known, from: Node): void {
    const { code } = this;
    if (node.isCheckpoint || node.isJoin) {
      this.pay(known.owedCycles);
      known = { ...known, owedCycles: 0 };
    }
    if (node.isCheckpoint)
      this.giveUp(node.site, known, code.op('i32.lt_s', this.cyclesLeft, constant(node.reach)));
    if (node.rank > from.rank) return node.isJoin ? code.branch(blockBefore(node)) : this.place(node, known);
    if (code.isInside(node)) return code.branch(node);
    // The loop has another way in, so it is closed by entering again.
    code.assign(this.entry, constant(this.region.entries.indexOf(node)));
    code.branch(this.region.root);
  }

  private canGoTo(node: Node | undefined, from: Node): node is Node {
    return node !== undefined && (node.rank > from.rank || node.isEntry || this.code.isInside(node));
  }

  private place(node: Node, known: Known): void {
    if (node.isLoopHead)
      this.code.loop(node, () => this.withJoins(node, () => this.instruction(node, NOTHING_KNOWN)));
    else this.withJoins(node, () => this.instruction(node, known));
  }

  private withJoins(vertex: Vertex, body: () => void, joinsOpen = 0): void {
    const join = vertex.joins[joinsOpen];
    if (join === undefined) return body();
    this.code.block(blockBefore(join), () => this.withJoins(vertex, body, joinsOpen + 1));
    this.place(join, NOTHING_KNOWN);
  }

  private instruction(node: Node, known: Known): void {
    const { code, banks } = this;
    const { site } = node;
    code.reuseTemporaries();
    const giveUp = (condition?: Value): void => this.giveUp(site, known, condition);
    const emitter = new Emitter({ code, banks, site, giveUp }, this.assumptions, this.held, known);
    const condition = site.isConditional ? emitter.holds(site.condition) : undefined;
    if (!node.isCarriedOut) giveUp(condition);
    else if (site.branch !== undefined) {
      if (condition !== undefined) code.when(condition, () => this.branching(node, emitter, known));
      else if (!this.branching(node, emitter, known)) return;
    } else if (condition !== undefined) {
      this.conditionally(site, emitter, condition);
      known = after(known, emitter, false);
    } else {
      site.effect(emitter);
      this.held.set(emitter.writes);
      return this.fallThrough(node, after(known, emitter, true), site.cycles);
    }
    this.fallThrough(node, known, site.skippedCycles);
  }

  /** Where it can, selects the results, since the host would often mispredict a branch. */
  private conditionally(site: Site, emitter: Emitter, condition: Value): void {
    const { code, held } = this;
    const skip = {};
    code.block(skip, () => {
      const start = code.position;
      site.effect(emitter);
      const extraCycles = site.cycles - site.skippedCycles;
      if (emitter.isPure && extraCycles === 0) {
        const selected = [...emitter.writes].map(
          ([word, value]) => [word, code.select(condition, value, held.get(word))] as const,
        );
        return held.set(new Map(selected));
      }
      held.set(emitter.writes);
      this.pay(extraCycles);
      this.count(site, extraCycles);
      code.insert(start, () => code.branch(skip, code.op('i32.eqz', condition)));
    });
  }

  /** Gives whether it may fall through. */
  private branching(node: Node, emitter: Emitter, known: Known): boolean {
    const { code } = this;
    const { site } = node;
    site.effect(emitter);
    const { target = constant(0), branchCondition } = emitter;
    if (target.constant === undefined) code.assign(this.target, target);
    this.held.set(emitter.writes);
    const take = (): void => {
      this.count(site, site.cycles);
      const taken = owing(after(known, emitter, true), site.cycles);
      for (const [value, successor] of node.targets) {
        if (!this.canGoTo(successor, node)) continue;
        if (value === target.constant) return this.goTo(successor, taken, node);
        if (target.constant === undefined)
          code.when(code.op('i32.eq', this.target, constant(value)), () => this.goTo(successor, taken, node));
      }
      this.leave(BRANCHED, site, taken, target.constant);
    };
    if (branchCondition === undefined) take();
    else code.when(branchCondition, take);
    return branchCondition !== undefined;
  }

  private fallThrough(node: Node, known: Known, cycles: number): void {
    const { site, next } = node;
    this.count(site, cycles);
    if (this.canGoTo(next, node)) this.goTo(next, owing(known, cycles), node);
    else this.leave(AFTER, site, owing(known, cycles), site.nextState === 0 ? site.nextAddress | 1 : 0);
  }

  private leave(way: number, site: Site, known: Known, target: number | undefined): void {
    if (target !== undefined) this.code.assign(this.target, constant(target));
    this.code.assign(this.exit, constant(exitCode(way, site.id, known.owedCycles)));
    this.code.branch(this.toDispatcher);
  }

  private giveUp(site: Site, known: Known, condition: Value | undefined): void {
    if (condition?.constant === 0) return;
    this.code.assign(this.exit, constant(exitCode(BEFORE, site.id, known.owedCycles)));
    this.code.branch(this.toInterpreter, condition);
  }

  private pay(cycles: number): void {
    if (cycles !== 0)
      this.code.assign(this.cyclesLeft, this.code.op('i32.sub', this.cyclesLeft, constant(cycles)));
  }

  private count({ id }: Site, cycles: number): void {
    if (!this.assumptions.countsCycles || cycles === 0) return;
    const { code } = this;
    const counter = COUNTERS_OFFSET + 8 * id;
    code.store(
      'f64.store',
      counter,
      code.op('f64.add', code.load('f64.load', counter), constant(cycles, 'f64')),
    );
  }
}
