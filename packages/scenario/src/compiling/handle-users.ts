// By the text alone, who could ever give a semaphore or empty a queue. A run shows only who has not done so yet.
import type { RtosEvent } from '@rtos/core';
import { type Instruction, instructionsOf, type Program, readsOf, type Slot } from './instructions';

type Users = Omit<RtosEvent<'usersDeclared'>, 'type' | 'at'>;

const USES = [
  { use: 'give', creates: /^xSemaphoreCreate(Binary|Counting)/, calls: /Give|Send|Overwrite/ },
  { use: 'receive', creates: /^xQueueCreate(Static)?$|BufferCreate/, calls: /Receive|RECEIVE|Reset|Take/ },
] as const;

/** Leaves out a handle that is copied, or that anything but a task may use in that way. */
export function handleUsers(program: Program): Users[] {
  const readers = new Map<Slot, { instruction: Instruction; routine: string }[]>();
  for (const { name: routine, instructions } of program.routines.values())
    for (const instruction of instructions)
      for (const slot of readsOf(instruction))
        readers.set(slot, readers.get(slot)?.concat({ instruction, routine }) ?? [{ instruction, routine }]);

  const tasksIn = taskFinder(program);
  const creations = instructionsOf(program).flatMap((each) =>
    each.kind === 'call' && each.target ? { slot: each.target, call: each.definition.name } : [],
  );
  return creations.flatMap(({ slot, call }) => {
    const { use, calls } = USES.find(({ creates }) => creates.test(call)) ?? {};
    const uses = readers.get(slot) ?? [];
    const isAlone = creations.every((other) => other.slot === slot || other.slot.name !== slot.name);
    if (
      !use ||
      !calls ||
      slot.storage === 'temporary' ||
      !isAlone ||
      uses.some(({ instruction }) => copies(instruction, slot))
    )
      return [];
    const tasks = uses.flatMap(({ instruction, routine }) =>
      instruction.kind === 'call' && calls.test(instruction.definition.name) ? tasksIn(routine) : [],
    );
    return tasks.includes(undefined) ? [] : { name: slot.name, use, tasks: [...new Set(tasks as string[])] };
  });
}

function copies(instruction: Instruction, handle: Slot): boolean {
  if (instruction.kind !== 'call') return instruction.kind !== 'unless';
  const { definition, args } = instruction;
  if (/Set|Callback/.test(definition.name) || /^(add|subtract)$/.test(definition.name)) return true;
  return args.slice(1).some((arg) => arg.kind === 'input' && arg.slot === handle);
}

/** Gives the names of the tasks that can reach a function, with `undefined` for anything else that can. */
function taskFinder(program: Program): (routine: string) => (string | undefined)[] {
  const callers = new Map<string, string[]>();
  const starters = new Map<string, (string | undefined)[]>();
  for (const { name, instructions } of program.routines.values()) {
    for (const each of instructions) {
      if (each.kind === 'invoke') callers.set(each.name, [...(callers.get(each.name) ?? []), name]);
      if (each.kind !== 'call') continue;
      each.args.forEach((code, index) => {
        if (code.kind !== 'text' || each.definition.parameters[index]?.kind !== 'code') return;
        const task = each.definition.name.startsWith('xTaskCreate') ? each.args[1] : undefined;
        starters.set(code.text, [
          ...(starters.get(code.text) ?? []),
          task?.kind === 'text' ? task.text : undefined,
        ]);
      });
    }
  }
  return (routine) => {
    const reached = new Set([routine]);
    for (const name of reached) for (const caller of callers.get(name) ?? []) reached.add(caller);
    return [...reached].flatMap((name) =>
      program.entries.has(name) ? [undefined] : (starters.get(name) ?? []),
    );
  };
}
