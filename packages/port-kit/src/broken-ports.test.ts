import { cortexM3 } from '@rtos/port-cortex-m3';
import { genericPort } from '@rtos/port-generic';
import { expect, test } from 'vitest';
import { failuresOf, spoil } from '../fixtures/spoil';
import { testPort } from './index';

const withProcessor = (changes, port = cortexM3()) => ({
  ...port,
  reset: (board) => spoil(port.reset(board), (processor) => changes(processor, board)),
});
const withController = (changes) => withProcessor((cpu) => ({ interrupts: spoil(cpu.interrupts, changes) }));
const withBoard = (changes, port = cortexM3()) => ({
  ...port,
  reset: (board) => port.reset(spoil(board, changes)),
});
const withLayout = (changes) => ({ ...cortexM3(), layout: { ...cortexM3().layout, ...changes } });
const nothing = () => {};

function sharingOneProcessor() {
  let only;
  return { ...cortexM3(), reset: (board) => (only ??= cortexM3().reset(board)) };
}

// prettier-ignore
const BROKEN = [
  ['an alignment of 6', 'a layout that a compiler could have', withLayout({ alignment: 6 })],
  ['a heap beyond its pointers', 'heapAddress is 536870912', withLayout({ pointerSize: 2 })],
  ['masked at reset', 'out of reset with nothing masked', withProcessor((cpu) => (cpu.setGlobalMask(true), {}))],
  ['one processor for all runs', 'holds no state', sharingOneProcessor()],
  ['a context with no parameter', 'No word holds the parameter', withProcessor((cpu) => ({ savedContext: (entry) => cpu.savedContext(entry, 0) }))],
  ['one mask object for ever', 'altered the mask object', withProcessor((cpu, _, only = {}) => ({ get mask() { return Object.assign(only, cpu.mask); } }))],
  ['no stack pointer', 'No register holds the stack pointer', withProcessor(() => ({ registers: () => ({ PC: 0 }) }))],
  ['lines that start disabled', 'enabled once connected', withController((nvic) => ({ connect: (irq, ...rest) => (nvic.connect(irq, ...rest), nvic.setEnabled(irq, false)) }))],
  ['any line at all', 'Connecting line -1000 threw no Fault', withController((nvic) => ({ connect: (irq, ...rest) => irq >= 0 && nvic.connect(irq, ...rest) }))],
  ['a plain error for a bad line', 'which is not a Fault', withController((nvic) => ({ connect: (irq, ...rest) => irq < 0 ? [].at(0).line : nvic.connect(irq, ...rest) }))],
  ['no clearPending', 'clearPending withdraws an interrupt', withController(() => ({ clearPending: nothing }))],
  ['disabling that forgets', 'a disabled line stays pending', withController((nvic) => ({ setEnabled: (irq, on) => (nvic.clearPending(irq), nvic.setEnabled(irq, on)) }))],
  ['lines by number', 'in the order of connection', withController((nvic) => ({ inspect: () => nvic.inspect().sort((a, b) => a.irq - b.irq) }))],
  ['no word of a lost interrupt', 'observers are told', withBoard((board) => ({ emit: { ...board.emit, interruptLost: undefined } }))],
  ['the wrong number of priority bits', 'as many top bits as priorityBits says', withController(() => ({ priorityBits: 3 }))],
  ['priorities upside down', 'preempted by a more urgent line', withController((nvic) => ({ connect: (irq, priority, handler) => nvic.connect(irq, 255 - priority, handler) }))],
  ['no setPriority', 'setPriority changes which that is', withController(() => ({ setPriority: nothing }))],
  ['a handler run by setPending', 'entered by something other than dispatch', withController((nvic) => ({ setPending: (irq) => (nvic.setPending(irq), nvic.enter()) }))],
  ['a dispatch that does nothing', 'dispatch entered no handler', withProcessor(() => ({ dispatch: nothing }))],
  ['no return from a handler', 'back to rest', withProcessor(() => ({ returnFromHandler: nothing }))],
  ['an urgent interrupt allowed into the kernel', 'every interrupt that may call the kernel', withProcessor(() => ({ checkInterruptPriority: nothing }))],
  ['a global mask that is only the kernel’s', 'setGlobalMask holds off every interrupt', withProcessor((cpu) => ({ setGlobalMask: (on) => cpu.setKernelMask(on) }))],
  ['an inner exit that unmasks', 'critical sections nest', withProcessor((cpu) => ({ exitCritical: () => (cpu.exitCritical(), cpu.setKernelMask(false)) }))],
  ['an exit with no entry', 'throws an unbalanced-call fault', withProcessor((cpu) => ({ exitCritical: () => cpu.mask.nesting > 0 && cpu.exitCritical() }))],
  ['a passCritical that does nothing', 'passCritical, if it has it', withProcessor(() => ({ passCritical: nothing }))],
  ['a restoreMask that always unmasks', 'restoreMask goes back', withProcessor((cpu) => ({ restoreMask: () => cpu.restoreMask(0) }))],
  ['a kernel mask that nests', 'setKernelMask does not nest', withProcessor((cpu) => ({ setKernelMask: (on) => (on ? cpu.enterCritical() : cpu.exitCritical()) }))],
  ['a mask that is not reported', 'mask does not show priority', withProcessor((cpu) => ({ get mask() { return { ...cpu.mask, level: 0 }; } }))],
  ['a start that never comes', 'never yielded to the first task', withProcessor(() => ({ *startScheduler() {} }))],
  ['a yield after the start', 'yield again after the first task', withProcessor((cpu) => ({ *startScheduler(lead) { yield* cpu.startScheduler(lead); yield; } }))],
  ['no tickLead', 'tickLead cycles early', withProcessor((cpu) => ({ startScheduler: () => cpu.startScheduler(0) }))],
  ['a tick at half the rate', 'the rest a period apart', withBoard((board) => ({ settings: { ...board.settings, tickRateHz: 500 } }))],
  ['ticks skipped under a mask', 'takenAtOnce holds only', withBoard((board) => ({ addTickTimer: (ring) => board.addTickTimer(ring, () => true) }))],
  ['the steps of a tick dropped', 'the steps of a tick run to their end', withBoard((board) => ({ kernel: spoil(board.kernel, (kernel) => ({ tick: () => void kernel.tick() })) }))],
  ['the steps of a switch unmasked', 'the steps of a switch run', withProcessor((cpu) => Object.assign(cpu, { maskAround: (steps) => steps }) && {})],
  ['a switch made on the spot', 'vector was called outside a handler', withProcessor((_, board) => ({ requestSwitch: () => board.kernel.switchContext() }))],
  ['a switch dropped under a mask', 'a switch under a mask is not lost', withProcessor((cpu) => ({ requestSwitch: () => cpu.mask.level === 0 && cpu.requestSwitch() }))],
  ['one mask for all tasks', 'the mask stays with the task', withBoard(() => ({ threadId: 2 }), genericPort())],
  ['no endScheduler', 'endScheduler stops the tick', withProcessor(() => ({ endScheduler: nothing }))],
  ['no switches', 'the kernel can delay, preempt and slice time', withProcessor(() => ({ requestSwitch: nothing }))],
];

test('a port that is wrapped but not changed passes', () => {
  for (const port of [withProcessor(() => ({})), withController(() => ({})), withBoard(() => ({}))])
    expect(failuresOf((add) => testPort(add, port))).toEqual([]);
});

test.each(BROKEN)('a port with %s fails: %s', (_, message, port) => {
  expect(failuresOf((add) => testPort(add, port)).join('\n')).toContain(message);
});

test('a failure names the port, the guarantee and what happened', () => {
  expect(
    failuresOf((add) =>
      testPort(
        add,
        withProcessor(() => ({ endScheduler: nothing })),
      ),
    ),
  ).toEqual([
    'cortex-m3 breaks the guarantee that endScheduler stops the tick, even one that is pending. ' +
      'What runs after endScheduler should be [], but is ["tick","tick","tick"].',
  ]);
});
