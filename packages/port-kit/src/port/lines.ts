import type { Steps } from '@rtos/core';
import { ensure, ensureFault, ensureSame, type Guarantees } from '../guarantee';
import type { PortRig } from './rig';

function bitsOf(rig: PortRig): { enabled: boolean; pending: boolean; active: boolean } {
  const { enabled, pending, active } = rig.line('a');
  return { enabled, pending, active };
}

/** The interrupt controller, one line at a time. */
export const LINES: Guarantees<PortRig> = {
  'a line is enabled once connected, and goes from pending to active and back to rest'(rig) {
    rig.start().connect('a', undefined, function* (): Steps {
      ensureSame('The line in its handler', bitsOf(rig), { enabled: true, pending: false, active: true });
    });
    ensureSame('A new line', bitsOf(rig), { enabled: true, pending: false, active: false });
    rig.pend('a');
    ensureSame('The line after setPending', bitsOf(rig), { enabled: true, pending: true, active: false });
    rig.ensureRan('after setPending', 'a', 'end of a');
    ensureSame('The line afterwards', bitsOf(rig), { enabled: true, pending: false, active: false });
  },

  'interrupts are taken before the scheduler starts'(rig) {
    rig.connect('a').pend('a');
    rig.ensureRan('in main', 'a');
  },

  'connect throws a Fault for a line that is taken or does not exist'(rig) {
    rig.connect('a');
    ensureFault('Connecting a line twice', () => rig.connect('a'));
    for (const irq of [-1000, 0.5, 2 ** 20]) {
      const handler = { id: rig.bench.newId(), name: 'stray', role: 'device', run: () => undefined } as const;
      ensureFault(`Connecting line ${irq}`, () => rig.interrupts.connect(irq, 0, handler));
    }
  },

  'pending is one bit'(rig) {
    rig.start().connect('a').pend('a', 'a', 'a');
    rig.ensureRan('after three arrivals', 'a');
  },

  'every pending line is taken'(rig) {
    rig.start().connect('a').connect('b').pend('b', 'a');
    ensureSame('What runs, in any order,', rig.bench.settle().sort(), ['a', 'b']);
  },

  'a line that comes during its own handler is taken again afterwards'(rig) {
    let runs = 0;
    rig.start().connect('a', undefined, function* (): Steps {
      if (++runs === 1) rig.pend('a');
    });
    rig.pend('a');
    rig.ensureRan('when it comes again', 'a', 'end of a', 'a', 'end of a');
  },

  'clearPending withdraws an interrupt'(rig) {
    rig.start().connect('a').pend('a');
    rig.interrupts.clearPending(rig.irqs.a);
    rig.ensureRan('after clearPending');
  },

  'a disabled line stays pending until it is enabled'(rig) {
    rig.start().connect('a').pend('a');
    rig.interrupts.setEnabled(rig.irqs.a, false);
    rig.ensureRan('after disabling a pending line');
    rig.pend('a');
    rig.ensureRan('after an arrival on a disabled line');
    ensureSame('The disabled line', bitsOf(rig), { enabled: false, pending: true, active: false });
    rig.interrupts.setEnabled(rig.irqs.a, true);
    rig.ensureRan('after enabling it', 'a');
  },

  "inspect gives every line, the port's own included, in the order of connection"(rig) {
    rig.start().connect('b').connect('a');
    const connected = rig.bench.events.flatMap((event) =>
      event.type === 'interruptConnected' ? [{ id: event.interrupt, name: event.name, irq: event.irq }] : [],
    );
    const listed = rig.interrupts.inspect().map(({ id, name, irq }) => ({ id, name, irq }));
    ensureSame('What inspect gives', listed, connected);
    ensure(
      new Set(listed.map(({ id }) => id)).size === listed.length,
      'Two lines share an id. Use Board.newId.',
    );
    ensure(listed.length > 2, "It gives none of the port's own lines.");
  },

  'observers are told of each change to a line'(rig) {
    const { bench, interrupts, irqs } = rig.start();
    bench.events.length = 0;
    rig.connect('a').pend('a', 'a');
    interrupts.clearPending(irqs.a);
    interrupts.setEnabled(irqs.a, false);
    ensureSame(
      'The list of events, which InterruptLine emits,',
      bench.events.map(({ type }) => type),
      ['interruptConnected', 'interruptPended', 'interruptLost', 'interruptCleared', 'interruptConfigured'],
    );
  },
};
