import {
  type Instruction,
  instructionsOf,
  type Program,
  readsOf,
  type Routine,
  type Slot,
  writesOf,
} from './instructions';

/**
 * The undeclared globals that several tasks or handlers may each be using as a local of their own: whichever function
 * has one, apart from `main`, sets it before it reads it, and does both.
 */
export function wouldBeLocals(program: Program): Set<Slot> {
  const starts = countStarts(program);
  const users = new Map<Slot, number>();
  for (const routine of program.routines.values()) {
    if (routine.name === 'main') continue;
    const { instructions } = routine;
    const reads = new Set(instructions.flatMap(readsOf));
    for (const slot of new Set([...reads, ...instructions.flatMap(writesOf)])) {
      if (slot.storage !== 'implicit') continue;
      const count =
        reads.has(slot) && isSetFirst(routine, slot) ? (starts.get(routine.name) ?? 1) : -Infinity;
      users.set(slot, (users.get(slot) ?? 0) + count);
    }
  }
  return new Set([...users].flatMap(([slot, count]) => (count > 1 ? slot : [])));
}

/** How many runs of each function there may be at once. More than one counts as two. */
function countStarts(program: Program): Map<string, number> {
  const counts = new Map<string, number>();
  const add = (name: string, count: number): unknown => counts.set(name, (counts.get(name) ?? 0) + count);
  for (const instruction of instructionsOf(program)) {
    if (instruction.kind === 'invoke') add(instruction.name, 2);
    if (instruction.kind !== 'call' || !instruction.definition.name.startsWith('xTaskCreate')) continue;
    const [code] = instruction.args;
    if (code?.kind === 'text') add(code.text, instruction.repeats ? 2 : 1);
  }
  return counts;
}

/** Whether no path through a function reads a variable before it has set it. A wake time counts as set. */
function isSetFirst({ instructions }: Routine, slot: Slot): boolean {
  const reached = new Set([0]);
  for (const index of reached) {
    const instruction: Instruction | undefined = instructions[index];
    if (instruction === undefined) continue;
    const isSet = writesOf(instruction).includes(slot);
    const isOutput =
      instruction.kind === 'call' &&
      instruction.args.some((arg) => arg.kind === 'output' && arg.slot === slot);
    if (readsOf(instruction).includes(slot) && !isOutput) return false;
    if ('to' in instruction) reached.add(instruction.to.index);
    if (!isSet && instruction.kind !== 'jump') reached.add(index + 1);
  }
  return true;
}
