import type { Steps } from '@rtos/core';
import { ensure, ensureSame, type Guarantees } from '../guarantee';
import { LEAST_URGENT, type PortRig } from './rig';

/** What runs when `b` comes during the handler of `a`. */
function arrivalDuring(rig: PortRig, priorityOfA: number, priorityOfB: number): string[] {
  rig.start().connect('b', priorityOfB);
  rig.connect('a', priorityOfA, function* (): Steps {
    rig.pend('b');
  });
  rig.pend('a');
  return rig.bench.settle();
}

const NESTED = ['a', 'b', 'end of a'];
const IN_TURN = ['a', 'end of a', 'b'];

/** How the interrupt controller chooses among lines. */
export const PRIORITIES: Guarantees<PortRig> = {
  'a priority keeps as many top bits as priorityBits says'(rig) {
    const { priorityBits } = rig.interrupts;
    ensure(
      Number.isInteger(priorityBits) && priorityBits >= 0 && priorityBits <= 8,
      `priorityBits is ${priorityBits}.`,
    );
    const kept = (priority: number): number => priority & (0xff00 >> priorityBits);
    ensureSame('Priority 255 after connect', rig.connect('a').line('a').priority, kept(LEAST_URGENT));
    rig.interrupts.setPriority(rig.irqs.a, 0x55);
    ensureSame('Priority 85 after setPriority', rig.line('a').priority, kept(0x55));
  },

  'a handler is preempted by a more urgent line, and by no other'(rig) {
    const urgent = rig.interrupts.priorityBits > 0 ? NESTED : IN_TURN;
    ensureSame('What runs when 0 comes during 255', arrivalDuring(rig, LEAST_URGENT, 0), urgent);
    ensureSame('What runs when 255 comes during 0', arrivalDuring(rig.fresh(), 0, LEAST_URGENT), IN_TURN);
    ensureSame('What runs when 0 comes during 0', arrivalDuring(rig.fresh(), 0, 0), IN_TURN);
  },

  'dispatch takes the most urgent line first, and setPriority changes which that is'(rig) {
    const { interrupts, irqs, bench } = rig.start().connect('a', LEAST_URGENT).connect('b', 0);
    rig.pend('a', 'b');
    const before = bench.settle();
    rig.pend('a', 'b');
    interrupts.setPriority(irqs.a, 0);
    interrupts.setPriority(irqs.b, LEAST_URGENT);
    const after = bench.settle();
    if (interrupts.priorityBits === 0)
      return ensureSame('With one level, the order after setPriority', after, before);
    ensureSame('The order with b at priority 0', before, ['b', 'a']);
    ensureSame('The order with a at priority 0', after, ['a', 'b']);
  },

  'setPriorityGrouping is accepted, and loses no interrupt'(rig) {
    rig.start().connect('a').pend('a');
    rig.interrupts.setPriorityGrouping(3);
    rig.ensureRan('after setPriorityGrouping', 'a');
  },
};
