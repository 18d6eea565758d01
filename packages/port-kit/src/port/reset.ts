import type { Mask } from '@rtos/core';
import { ensure, ensureSame, type Guarantees } from '../guarantee';
import type { PortRig } from './rig';

const SIZES = [1, 2, 4, 8];
const ENTRY = 0x1240;
const PARAMETER = 0x5678;

export function ensureUnmasked(when: string, { level, global, nesting }: Mask): void {
  ensureSame(`The mask ${when}`, { level, global, nesting }, { level: 0, global: false, nesting: 0 });
}

/** What a port says of itself, and what it looks like from outside. */
export const RESET: Guarantees<PortRig> = {
  'it has a name and a layout that a compiler could have'({ port: { name, layout } }) {
    ensure(typeof name === 'string' && name !== '', 'It has no name.');
    const { pointerSize, alignment, stackGrowth } = layout;
    ensure(SIZES.includes(pointerSize) && pointerSize > 1, `pointerSize is ${pointerSize}, not 2, 4 or 8.`);
    ensure(
      alignment >= 1 && Number.isInteger(Math.log2(alignment)),
      `alignment is ${alignment}, not a power of two.`,
    );
    ensure(['down', 'up'].includes(stackGrowth), `stackGrowth is ${stackGrowth}, not down or up.`);
    for (const key of ['baseTypeSize', 'stackWordSize'] as const)
      ensure(SIZES.includes(layout[key]), `${key} is ${layout[key]}, not 1, 2, 4 or 8.`);
    for (const key of ['heapAddress', 'staticAddress'] as const) {
      const address = layout[key];
      ensure(
        Number.isInteger(address) && address > 0 && address < 256 ** pointerSize,
        `${key} is ${address}, which is NULL or does not fit in a pointer.`,
      );
    }
  },

  'a processor comes out of reset with nothing masked, pending or ticking'(rig) {
    ensureUnmasked('after reset', rig.processor.mask);
    rig.bench.pass(3 * rig.tickPeriod);
    rig.ensureRan('after reset');
    const busy = rig.interrupts.inspect().filter(({ pending, active }) => pending || active);
    ensureSame('The list of pending or active lines', busy, []);
  },

  'the port holds no state, so that its processors share nothing'(rig) {
    rig.start().connect('a').processor.enterCritical();
    rig.pend('a');
    const other = rig.fresh();
    ensureUnmasked('of a second processor', other.processor.mask);
    other.start().connect('a').ensureRan('on a second processor');
    rig.ensureRan('on the first, which is still masked');
    rig.processor.exitCritical();
    rig.ensureRan('on the first, once it is unmasked', 'a');
  },

  "a saved context holds the task's entry and parameter, in words of a fixed size"({ processor }) {
    const context = processor.savedContext(ENTRY, PARAMETER);
    for (const { register, value, size } of context) {
      ensure(SIZES.includes(size), `${register} has ${size} bytes, not 1, 2, 4 or 8.`);
      ensure(
        Number.isInteger(value) && value >= 0 && value < 256 ** size,
        `${value} does not fit in ${register}.`,
      );
    }
    // Some cores keep a mode in the lowest bit of an address.
    ensure(
      context.some(({ value }) => value >>> 1 === ENTRY >>> 1),
      'No word holds the entry address.',
    );
    ensure(
      context.some(({ value }) => value === PARAMETER),
      'No word holds the parameter.',
    );
    ensureSame(
      'The sizes in the context of another task',
      processor.savedContext(2 * ENTRY, 0).map(({ size }) => size),
      context.map(({ size }) => size),
    );
  },

  "the registers are numbers, and one of them is the running task's stack pointer"(rig) {
    const stack = { pointer: 0x0480, contextAddress: 0x0440 };
    const inMain = rig.processor.registers(undefined);
    const inTask = rig.start().processor.registers(stack);
    for (const [name, value] of [...Object.entries(inMain), ...Object.entries(inTask)])
      ensure(Number.isInteger(value) && value >= 0, `${name} is ${value}.`);
    ensure(Object.values(inTask).includes(stack.pointer), 'No register holds the stack pointer.');
  },
};
