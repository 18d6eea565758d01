import { type Address, alignUp, type Explanation, type Region } from '@rtos/core';
import { EXCEPTIONS } from '@rtos/cortex-m';
import { counted } from '@rtos/text';
import { contains, endOf } from '../image/memory-map';
import type { Machine } from '../machine/machine';
import type { FirmwareTask } from '../machine/tasks';
import { ServedTask } from '../served/served-task';
import type { Checker } from './checker';
import { describeDeepest } from './deepest-frames';

const RETURNS_TO_PROCESS_STACK = 1 << 2;
const HAS_BASIC_FRAME = 1 << 4;
/** What the hardware stacks, and what a port saves beside that. */
const FRAME_BYTES = { basic: 32, fpu: 108 };
const SAVED_BYTES = { basic: 32, fpu: 100 };
/** No context, with the kernel's frames above it, is larger. */
const NEAR_BYTES = 512;
/** By how much the estimate of the kernel's frames may be too large. */
const DOUBT_BYTES = 32;
/** Symbols that mark the main stack, or the room under it. */
const STACK_OR_HEAP = /^[_.$]*(c?stack|heap|end$)|(stack|heap)_?(mem|limit|base|top|start|end)|\$\$/i;

export function watchStacks(checker: Checker): void {
  watchTaskStacks(checker);
  const { machine } = checker;
  const main = machine.image.addressOf('main');
  if (main === undefined) return watchMainStack(machine);
  // Some C libraries borrow another stack as they start.
  const stopWaiting = machine.traps.watch(main, () => {
    stopWaiting();
    watchMainStack(machine);
  });
}

function watchTaskStacks({ machine, freeRtos }: Checker): void {
  const { core } = machine;
  const overflowed = new Set<FirmwareTask>();
  // Those ports keep the rest of a context in the TCB.
  const savesOnStack = !(freeRtos?.holdsKernel && freeRtos.mpuPort.value);

  function overflow(task: FirmwareTask, sp: Address, when: string = ''): void {
    if (!overflowed.has(task)) stop(machine, explainTaskOverflow(machine, task, sp, when));
    overflowed.add(task);
  }

  machine.stacks.listeners.push((task) => {
    // Code may move to another stack on purpose, as a system call does.
    if (task.lowestSp < task.stack.address && contains(task.stack, core.psp) && !setsStackPointer(machine))
      overflow(task, task.lowestSp);
  });
  machine.exceptions.onEntered = (irq) => {
    const task = machine.stacks.running;
    if (
      task === undefined ||
      core.psp > task.stack.address + NEAR_BYTES ||
      (core.lr & RETURNS_TO_PROCESS_STACK) === 0
    )
      return;
    const kind = core.lr & HAS_BASIC_FRAME ? 'basic' : 'fpu';
    const isSwitch = irq === EXCEPTIONS.PendSV && savesOnStack;
    const sp = isSwitch ? underKernelFrames(task, core.psp, FRAME_BYTES[kind]) - SAVED_BYTES[kind] : core.psp;
    if (sp < task.stack.address && contains(task.stack, core.psp + FRAME_BYTES[kind]))
      overflow(task, sp, isSwitch ? ' as its context was saved' : " as an interrupt's frame was stacked");
  };
}

/** Where the hardware's frame would lie on a device, if the task is in a served call, whose frames are an estimate. */
function underKernelFrames(task: FirmwareTask, psp: Address, frameBytes: number): Address {
  if (!(task instanceof ServedTask) || task.context.kernelStackBytes === 0) return psp;
  return Math.min(psp, task.callerSp - task.context.kernelStackBytes - frameBytes + DOUBT_BYTES);
}

/** `when` is empty unless it is a frame or a context that does not fit. */
export function explainTaskOverflow(
  machine: Machine,
  { name, stack }: FirmwareTask,
  sp: Address,
  when: string,
): Explanation {
  const kind = machine.image.core.fpu === 'none' ? 'basic' : 'fpu';
  const { lowestSp, largest, isRecursive } = describeDeepest(machine, stack, sp, when === '');
  const neededBytes = endOf(stack) - lowestSp + (when === '' ? FRAME_BYTES[kind] + SAVED_BYTES[kind] : 0);
  const depth = alignUp(neededBytes, 32) / 4;
  return {
    message:
      `Task "${name}" ran off its stack of ${counted(stack.size, 'byte')}${when}. ` +
      `It needs at least ${counted(neededBytes, 'byte')}, a saved context included.${largest}`,
    fix: `Give it a stack depth of at least ${depth} words, or ${otherCure(isRecursive)}.`,
    objects: [name],
    numbers: { stackBytes: stack.size, neededBytes, neededDepth: depth },
  };
}

/** A file tells at most how much it has set aside, so the main stack ends where it meets a variable. */
function watchMainStack(machine: Machine): void {
  const { core, elf, image } = machine;
  const top = image.reset.stackTop;
  const bank = image.banks.find((each) => contains(each, top - 4));
  const [neighbour] = elf.symbols.all
    .filter(
      ({ kind, name, address, sizeBytes }) =>
        kind === 'variable' && sizeBytes > 0 && address + sizeBytes < top && !STACK_OR_HEAP.test(name),
    )
    .filter(({ address }) => bank && contains(bank, address))
    .sort((a, b) => b.address - a.address);
  if (bank === undefined) return;
  const limit = neighbour ? neighbour.address + neighbour.sizeBytes : bank.address;
  const stack: Region = { address: limit, size: top - limit };
  core.lowestMsp = Math.max(core.lowestMsp, limit);
  const stopObserving = core.observe({
    onDeeperStack(sp) {
      if (sp >= limit || core.lowestMsp >= limit || core.sp !== core.msp) return;
      if (core.msp < limit || core.msp > top || setsStackPointer(machine))
        return void (core.lowestMsp = limit);
      stopObserving();
      const { lowestSp, largest, isRecursive } = describeDeepest(
        machine,
        stack,
        sp,
        machine.instructions.isInBurst,
      );
      stop(machine, {
        message:
          `The main stack, which main and all handlers share, ran ${neighbour ? `into the variable "${neighbour.name}"` : 'off the start of RAM'}. ` +
          `It has ${counted(stack.size, 'byte')}, and needs at least ${counted(top - lowestSp, 'byte')}.${largest}`,
        fix: `Leave it more RAM, or ${otherCure(isRecursive)}.`,
        numbers: { stackBytes: stack.size, neededBytes: top - lowestSp },
      });
    },
  });
}

const otherCure = (isRecursive: boolean): string =>
  isRecursive ? 'limit the recursion' : 'move large locals off the stack';

/** Whether the running instruction is `MSR`, or outside a task `MOV SP, Rm`, which in one makes room for an array. */
function setsStackPointer({ core, memory, instructions }: Machine): boolean {
  const halfword = instructions.isInBurst ? memory.read(core.pc, 2) : 0;
  return (halfword & 0xfff0) === 0xf380 || ((halfword & 0xff87) === 0x4685 && core.sp === core.msp);
}

/** The firmware's own check, and its hook, get their turn if the user has asked for that. */
function stop(machine: Machine, explanation: Explanation): void {
  if (!machine.runsFaultHandlers) throw machine.fault('stack-overflow', explanation);
  machine.warn('stack-overflow', explanation);
}
