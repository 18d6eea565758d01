import { instructionsOf, type Program, readsOf, type Routine, type Slot, writesOf } from './instructions';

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
    const slots = [...new Set([...reads, ...instructions.flatMap(writesOf)])].filter(
      ({ storage }) => storage === 'implicit',
    );
    const shared = readBeforeSet(routine, slots);
    for (const slot of slots) {
      const count = reads.has(slot) && !shared.has(slot) ? (starts.get(routine.name) ?? 1) : -Infinity;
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

/** Those of `slots` that some path through a function reads before it has set them. A wake time counts as set. */
function readBeforeSet({ instructions }: Routine, slots: readonly Slot[]): Set<Slot> {
  const bits = new Map(slots.map((slot, index) => [slot, 1n << BigInt(index)]));
  const maskOf = (some: Slot[]): bigint => some.reduce((mask, slot) => mask | (bits.get(slot) ?? 0n), 0n);
  const unsetAt: bigint[] = [maskOf([...slots])];
  let early = 0n;
  for (let waiting = [0], index = waiting.pop(); index !== undefined; index = waiting.pop()) {
    const instruction = instructions[index];
    if (instruction === undefined) continue;
    const outputs = instruction.kind === 'call' ? writesOf({ ...instruction, target: undefined }) : [];
    const before = unsetAt[index] ?? 0n;
    early |= before & maskOf(readsOf(instruction)) & ~maskOf(outputs);
    const after = before & ~maskOf(writesOf(instruction));
    for (const next of [
      ...('to' in instruction ? [instruction.to.index] : []),
      ...(instruction.kind === 'jump' ? [] : [index + 1]),
    ]) {
      const known = unsetAt[next] ?? 0n;
      if ((unsetAt[next] = known | after) !== known) waiting.push(next);
    }
  }
  return new Set(slots.filter((slot) => early & (bits.get(slot) ?? 0n)));
}
