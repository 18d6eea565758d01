import type { Steps } from '@rtos/core';
import { ensure, ensureSame, type Guarantees } from '../guarantee';
import { MASKS } from './masks';
import { ensureUnmasked } from './reset';
import type { PortRig } from './rig';

function ensureStepsMasked(rig: PortRig, vector: 'tick' | 'switch', cause: () => void): void {
  const { bench, processor } = rig.start().connect('a', rig.kernelPriorities[0]);
  bench.kernelSteps[vector] = function* (): Steps {
    rig.pend('a');
    yield;
    bench.log.push('end of its steps');
  };
  cause();
  rig.ensureRan(`when an interrupt comes during a ${vector}`, vector, 'end of its steps', 'a');
  ensureUnmasked(`after a ${vector}`, processor.mask);
}

function ensureHonest(rig: PortRig, when: string): void {
  const { bench } = rig;
  const claimed = bench.timers.some(({ takenAtOnce }) => takenAtOnce?.());
  bench.pass(rig.tickPeriod);
  ensure(!claimed || bench.log.includes('tick'), `It holds ${when}, where the tick has to wait.`);
}

/** The start, the tick, switches and the end. */
export const SCHEDULING: Guarantees<PortRig> = {
  'startScheduler starts the first task, unmasked, at its last yield'(rig) {
    MASKS.enterCritical(rig.processor)();
    const rest = rig.bench.start();
    rig.ensureRan('at the start', 'start');
    ensureUnmasked('of the first task', rig.processor.mask);
    rig.processor.endScheduler();
    ensure(rest.next().done, 'Its steps yield again after the first task has taken over.');
  },

  'an interrupt that main has held off is taken as the scheduler starts'(rig) {
    rig.connect('a').processor.enterCritical();
    rig.pend('a');
    rig.bench.start();
    ensureSame('What runs, in any order,', rig.bench.settle().sort(), ['a', 'start']);
  },

  'the first tick comes tickLead cycles early, and the rest a period apart'(model) {
    for (const lead of [0, Math.floor(model.tickPeriod / 3)]) {
      const rig = model.fresh();
      const { bench, tickPeriod } = rig;
      bench.pass(123);
      bench.start(lead);
      bench.settle();
      for (const gap of [tickPeriod - lead, tickPeriod, tickPeriod]) {
        bench.pass(gap - 1);
        rig.ensureRan(`up to cycle ${bench.now}, with a lead of ${lead},`);
        bench.pass(1);
        rig.ensureRan(`on cycle ${bench.now}, with a lead of ${lead},`, 'tick');
      }
    }
  },

  'takenAtOnce holds only while a tick would be taken at once'(model) {
    for (const [name, mask] of Object.entries(MASKS)) {
      const rig = model.fresh().start();
      mask(rig.processor);
      ensureHonest(rig, `after ${name}`);
    }
    model.start().connect('a', 0, function* (): Steps {
      ensureHonest(model, 'in a handler');
    });
    model.pend('a');
    model.bench.settle();
  },

  "the steps of a tick run to their end under the kernel's mask": (rig) =>
    ensureStepsMasked(rig, 'tick', () => rig.bench.pass(rig.tickPeriod)),
  "the steps of a switch run to their end under the kernel's mask": (rig) =>
    ensureStepsMasked(rig, 'switch', () => rig.processor.requestSwitch()),

  'requestSwitch leads to one switch, which is left to dispatch'(rig) {
    rig.start().processor.requestSwitch();
    rig.ensureRan('after requestSwitch', 'switch');
  },

  'a switch that a handler asks for waits for its return'(rig) {
    rig.start().connect('a', undefined, function* (): Steps {
      rig.processor.requestSwitch();
    });
    rig.pend('a');
    rig.ensureRan('when a handler asks for a switch', 'a', 'end of a', 'switch');
  },

  'a switch that a tick asks for is made'(rig) {
    rig.start().bench.kernelSteps.tick = function* (): Steps {
      rig.processor.requestSwitch();
    };
    rig.bench.pass(rig.tickPeriod);
    rig.ensureRan('when a tick asks for a switch', 'tick', 'switch');
  },

  'a switch under a mask is not lost, and the mask stays with the task that set it'(model) {
    for (const [name, mask] of Object.entries(MASKS)) {
      const rig = model.fresh().start().connect('a');
      const { processor } = rig;
      const unmask = mask(processor);
      processor.requestSwitch();
      const immediate = rig.bench.settle().includes('switch');
      if (immediate) {
        ensureUnmasked(`of the next task, after a switch under ${name},`, processor.mask);
        processor.requestSwitch();
        rig.ensureRan('on the way back', 'switch');
      }
      rig.pend('a');
      rig.ensureRan(`in the task that called ${name}`);
      unmask();
      const expected = immediate ? ['a'] : ['a', 'switch'];
      ensureSame(`What runs, in any order, once ${name} is undone`, rig.bench.settle().sort(), expected);
    }
  },

  'endScheduler stops the tick, even one that is pending'(rig) {
    const { processor, bench, tickPeriod } = rig.start();
    processor.setKernelMask(true);
    bench.pass(tickPeriod);
    processor.endScheduler();
    processor.setKernelMask(false);
    bench.pass(3 * tickPeriod);
    rig.ensureRan('after endScheduler');
  },
};
