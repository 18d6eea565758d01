import { isFault, type Processor, type Steps } from '@rtos/core';
import { ensure, ensureFault, ensureSame, type Guarantees } from '../guarantee';
import { ensureUnmasked } from './reset';
import type { PortRig } from './rig';

/** Masks, and gives the way to unmask. */
type Masking = (processor: Processor) => () => void;

export const MASKS = {
  enterCritical(processor) {
    processor.enterCritical();
    return () => processor.exitCritical();
  },
  raiseMask(processor) {
    const saved = processor.raiseMask();
    return () => processor.restoreMask(saved);
  },
  setKernelMask(processor) {
    processor.setKernelMask(true);
    return () => processor.setKernelMask(false);
  },
  setGlobalMask(processor) {
    processor.setGlobalMask(true);
    return () => processor.setGlobalMask(false);
  },
} satisfies Record<string, Masking>;

function ensureHoldsOff(model: PortRig, name: keyof typeof MASKS, priorities: number[]): void {
  for (const priority of priorities) {
    const rig = model.fresh().start().connect('a', priority);
    rig.pend('a');
    const before = rig.processor.mask;
    const unmask = MASKS[name](rig.processor);
    rig.bench.pass(rig.tickPeriod);
    rig.ensureRan(`after ${name}, with a tick due and an interrupt at priority ${priority},`);
    const { level, global } = rig.processor.mask;
    ensure(
      global || (level > 0 && level <= priority),
      `After ${name}, mask does not show priority ${priority} as held off.`,
    );
    ensure(
      before !== rig.processor.mask,
      `${name} altered the mask object. Replace it, or observers miss the change.`,
    );
    unmask();
    ensureSame(`What runs, in any order, once ${name} is undone`, rig.bench.settle().sort(), ['a', 'tick']);
    ensureUnmasked(`once ${name} is undone`, rig.processor.mask);
  }
}

/** The fault that `action` throws, or else the mask that it leaves and whether an interrupt then gets in. */
function outcomeOf(
  rig: PortRig,
  place: 'main' | 'a task' | 'a handler',
  mask: keyof typeof MASKS | undefined,
  action: (processor: Processor) => void,
): unknown {
  const { processor, bench } = place === 'main' ? rig : rig.start();
  let outcome: unknown;
  function* attempt(): Steps {
    try {
      if (mask) MASKS[mask](processor);
      rig.pend('b');
      action(processor);
      outcome = { ...processor.mask, dispatchNeeded: bench.dispatchNeeded };
    } catch (error) {
      if (!isFault(error)) throw error;
      outcome = error.code;
    }
  }
  rig.connect('b').connect('a', undefined, attempt);
  if (place === 'a handler') rig.pend('a');
  else attempt().next();
  bench.settle();
  return outcome;
}

export const MASKING: Guarantees<PortRig> = {
  'a critical section holds off the tick and every interrupt that may call the kernel': (rig) =>
    ensureHoldsOff(rig, 'enterCritical', rig.kernelPriorities),
  'raiseMask holds off the same': (rig) => ensureHoldsOff(rig, 'raiseMask', rig.kernelPriorities),
  'setKernelMask holds off the same': (rig) => ensureHoldsOff(rig, 'setKernelMask', rig.kernelPriorities),
  'setGlobalMask holds off every interrupt': (rig) => ensureHoldsOff(rig, 'setGlobalMask', rig.priorities),

  'critical sections nest'(rig) {
    const { processor } = rig.start().connect('a');
    processor.enterCritical();
    processor.enterCritical();
    ensureSame('mask.nesting in two sections', processor.mask.nesting, 2);
    rig.pend('a');
    processor.exitCritical();
    rig.ensureRan('after leaving the inner section');
    processor.exitCritical();
    rig.ensureRan('after leaving the outer section', 'a');
  },

  'exitCritical throws an unbalanced-call fault without an opening call'(rig) {
    const { processor } = rig.start();
    MASKS.enterCritical(processor)();
    ensureFault('one exitCritical too many', () => processor.exitCritical(), 'unbalanced-call');
  },

  'passCritical, if it has it, does what enterCritical and exitCritical would'(model) {
    if (!model.processor.passCritical) return;
    for (const place of ['main', 'a task', 'a handler'] as const) {
      for (const name of [undefined, ...(Object.keys(MASKS) as (keyof typeof MASKS)[])]) {
        ensureSame(
          `What it leads to in ${place}${name ? `, after ${name},` : ''}`,
          outcomeOf(model.fresh(), place, name, (processor) => processor.passCritical?.()),
          outcomeOf(model.fresh(), place, name, (processor) => MASKS.enterCritical(processor)()),
        );
      }
    }
  },

  'restoreMask goes back to the mask that raiseMask found'(rig) {
    const { processor } = rig.start().connect('a');
    for (const outer of ['raiseMask', 'enterCritical'] as const) {
      const unmask = MASKS[outer](processor);
      rig.pend('a');
      MASKS.raiseMask(processor)();
      rig.ensureRan(`after restoreMask inside ${outer}`);
      unmask();
      rig.ensureRan(`once ${outer} is undone`, 'a');
    }
  },

  'raiseMask works in a handler'(rig) {
    const { processor, bench } = rig.start().connect('b', rig.kernelPriorities[0]);
    rig.connect('a', undefined, function* (): Steps {
      const unmask = MASKS.raiseMask(processor);
      rig.pend('b');
      yield;
      ensureSame('What runs under the mask', bench.log.splice(0), ['a']);
      unmask();
    });
    rig.pend('a');
    ensureSame('What runs, in any order, after the mask', bench.settle().sort(), ['b', 'end of a']);
  },

  'setKernelMask does not nest'(rig) {
    const { processor } = rig.start().connect('a');
    processor.setKernelMask(true);
    MASKS.setKernelMask(processor)();
    rig.pend('a');
    rig.ensureRan('after masking twice and unmasking once', 'a');
  },

  'checkInterruptPriority lets tasks and the tick call the kernel'(rig) {
    const { processor, bench } = rig.start();
    processor.checkInterruptPriority();
    bench.kernelSteps.tick = function* (): Steps {
      processor.checkInterruptPriority();
    };
    bench.pass(rig.tickPeriod);
    rig.ensureRan('in one period', 'tick');
  },
};
