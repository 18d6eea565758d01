import type { Cycles } from '@rtos/core';
import type { Node } from './call-tree';

/** More than one round of any loop that is jumped over has. A power of two. */
const KEPT = 256;
/** Stands for a call, in place of a number of cycles. */
const CALL = -1;

/** The latest charges and calls, by which the rounds of a loop that is jumped over are shared out as its last one was. */
export class RecentWork {
  private readonly nodes: Node[] = [];
  private readonly amounts: Cycles[] = [];
  private next: number = 0;

  charge(node: Node, cycles: Cycles): void {
    node.ownCycles += cycles;
    if (cycles > 0) this.note(node, cycles);
  }

  countCall(node: Node): void {
    node.calls++;
    this.note(node, CALL);
  }

  /** Counts the last `roundCycles` again, `rounds` times. What is too old to be known goes to `otherwise`. */
  repeat(roundCycles: Cycles, rounds: number, otherwise: Node): void {
    let left = roundCycles;
    for (let back = 1; left > 0 && back <= this.nodes.length; back++) {
      const index = (this.next - back) & (KEPT - 1);
      const [node = otherwise, amount = 0] = [this.nodes[index], this.amounts[index]];
      if (amount === CALL) node.calls += rounds;
      else {
        node.ownCycles += rounds * Math.min(left, amount);
        left -= Math.min(left, amount);
      }
    }
    otherwise.ownCycles += rounds * left;
  }

  private note(node: Node, amount: Cycles): void {
    this.nodes[this.next] = node;
    this.amounts[this.next] = amount;
    this.next = (this.next + 1) & (KEPT - 1);
  }
}
