import type { Address } from '@rtos/core';
import type { Frame } from '@rtos/elf';
import { endOf } from '../image/memory-map';
import { SP } from '../machine/architecture';
import { isUsersFile } from '../machine/backtrace';
import type { Machine } from '../machine/machine';
import type { FirmwareTask } from '../machine/tasks';
import { localsOf, nameOfAddress } from './locals';
import type { CallView, ContextView, MachineView, MemoryPart, StackWord } from './view';

const MOST_STACK_WORDS = 128;
const MOST_TASKS = 200;
const REGISTER_NAMES = [...Array.from({ length: SP }, (_, index) => `R${index}`), 'SP', 'LR', 'PC'];

type Contents = Omit<ContextView, 'id'>;

export function viewOf(machine: Machine): MachineView {
  const { core, cpu } = machine;
  const frames = [...machine.frames()];
  const tasks = [...machine.tasks.values()];
  const thread = machine.tasks.get(cpu.threadId);
  const isOnTaskStack = thread !== undefined && core.sp === core.psp;
  const running = contextOf(
    machine,
    frames,
    machine.registers(),
    isOnTaskStack ? endOf(thread.stack) : machine.image.reset.stackTop,
  );
  const others = tasks.filter((task) => task !== thread || !isOnTaskStack).slice(0, MOST_TASKS);
  return {
    running: { id: cpu.context.id, ...running },
    tasks: others.map((task) => ({
      id: task.id,
      ...taskContextOf(machine, task, task === thread ? frames : undefined),
    })),
    memory: memoryOf(machine),
  };
}

/** `running` is there for the task that a handler has interrupted, whose frames are the last of those. */
function taskContextOf(machine: Machine, task: FirmwareTask, running?: readonly Frame[]): Contents {
  const isOwn = ({ registers }: Frame): boolean =>
    (registers[SP] as Address) <= endOf(task.stack) && (registers[SP] as Address) > machine.core.psp;
  const frames = running?.filter(isOwn) ?? [...machine.frames(task)];
  const values = Array.from(frames[0]?.registers ?? [], (value, index) => [REGISTER_NAMES[index], value]);
  return contextOf(machine, frames, Object.fromEntries(values) as Record<string, number>, endOf(task.stack));
}

function contextOf(
  machine: Machine,
  frames: readonly Frame[],
  registers: ContextView['registers'],
  top: Address,
): Contents {
  const calls: CallView[] = [];
  const holds = new Map<Address, string>();
  const frameStarts = new Map<Address, string>();
  const total = machine.unwinder.backtrace(frames).length;
  for (const frame of frames) {
    if (calls.length >= total) break;
    const locals = localsOf(machine, frame);
    const here = machine.unwinder.backtrace([frame]);
    for (const call of here) {
      const own = locals.filter((local) => local.function === call.function);
      const isLibrary = call.source !== undefined && !isUsersFile(call.source);
      calls.push({ ...call, isLibrary, locals: own.map(({ name, type, value }) => ({ name, type, value })) });
    }
    for (const { name, address } of locals)
      if (address !== undefined) holds.set(address - (address % 4), name);
    frameStarts.set(frame.registers[SP] as Address, here.at(-1)?.function ?? '');
  }
  const sp = frames[0]?.registers[SP] ?? top;
  const stack: StackWord[] = [];
  for (let address = sp; address < top && stack.length < MOST_STACK_WORDS; address += 4) {
    const value = machine.memory.peek(address);
    if (value === undefined) break;
    stack.push({
      address,
      value,
      holds: holds.get(address),
      pointsTo: nameOfAddress(machine, value),
      frameOf: frameStarts.get(address),
    });
  }
  return { registers, calls, stack };
}

function memoryOf({ image, elf }: Machine): MemoryPart[] {
  const sections = elf.sections.filter(({ allocated, sizeBytes }) => allocated && sizeBytes > 0);
  return [
    ...image.banks.map(({ address, size, kind }) => ({
      address,
      size,
      kind,
      name: kind === 'ram' ? 'RAM' : 'Flash',
    })),
    ...sections.map(({ address, sizeBytes, name }): MemoryPart => ({
      address,
      size: sizeBytes,
      kind: 'section',
      name,
    })),
  ];
}
