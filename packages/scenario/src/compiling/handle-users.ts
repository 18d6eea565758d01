// By the text alone, who could ever give a semaphore or empty a queue. A run shows only who has not done so yet.
import type { RtosEvent } from '@rtos/core';
import { type Instruction, instructionsOf, type Program, readsOf, type Slot } from './instructions';

type Users = Omit<RtosEvent<'usersDeclared'>, 'type' | 'at'>;

const USES = [
  { use: 'give', creates: /^xSemaphoreCreate(Binary|Counting)/, calls: /Give|Send|Overwrite/ },
  { use: 'receive', creates: /^xQueueCreate(Static)?$|BufferCreate/, calls: /Receive|RECEIVE|Reset|Take/ },
] as const;

class Lists<Key, Item> extends Map<Key, Item[]> {
  add(key: Key, item: Item): void {
    if (this.get(key)?.push(item) === undefined) this.set(key, [item]);
  }
}

/** Leaves out a handle that is copied, or that anything but a task may use in that way. */
export function handleUsers(program: Program): Users[] {
  const readers = new Lists<Slot, { instruction: Instruction; routine: string }>();
  for (const { name: routine, instructions } of program.routines.values())
    for (const instruction of instructions)
      for (const slot of readsOf(instruction)) readers.add(slot, { instruction, routine });
  const creations = new Lists<string, { slot: Slot; call: string }>();
  for (const each of instructionsOf(program))
    if (each.kind === 'call' && each.target)
      creations.add(each.target.name, { slot: each.target, call: each.definition.name });

  const tasksIn = taskFinder(program);
  return [...creations].flatMap(([name, [first, ...others]]) => {
    const kind = USES.find(({ creates }) => creates.test(first?.call ?? ''));
    if (
      !first ||
      !kind ||
      first.slot.storage === 'temporary' ||
      others.some(({ slot }) => slot !== first.slot)
    )
      return [];
    const uses = readers.get(first.slot) ?? [];
    if (uses.some(({ instruction }) => copies(instruction, first.slot))) return [];
    const users = uses.filter(
      ({ instruction }) => instruction.kind === 'call' && kind.calls.test(instruction.definition.name),
    );
    const tasks = [...new Set(users.map(({ routine }) => routine))].flatMap(tasksIn);
    return tasks.includes(undefined) ? [] : { name, use: kind.use, tasks: [...new Set(tasks as string[])] };
  });
}

function copies(instruction: Instruction, handle: Slot): boolean {
  if (instruction.kind !== 'call') return instruction.kind !== 'unless';
  const { definition, args } = instruction;
  if (/Set|Callback|^(add|subtract)$/.test(definition.name)) return true;
  return args.slice(1).some((arg) => arg.kind === 'input' && arg.slot === handle);
}

/** Gives the names of the tasks that can reach a function, with `undefined` for anything else that can. */
function taskFinder(program: Program): (routine: string) => (string | undefined)[] {
  const callers = new Lists<string, string>();
  const starters = new Lists<string, string | undefined>();
  for (const { name, instructions } of program.routines.values()) {
    for (const each of instructions) {
      if (each.kind === 'invoke') callers.add(each.name, name);
      if (each.kind !== 'call') continue;
      each.args.forEach((code, index) => {
        if (code.kind !== 'text' || each.definition.parameters[index]?.kind !== 'code') return;
        const task = each.definition.name.startsWith('xTaskCreate') ? each.args[1] : undefined;
        starters.add(code.text, task?.kind === 'text' ? task.text : undefined);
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
