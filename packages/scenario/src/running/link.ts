import type { Steps } from '@rtos/core';
import { act } from '../calls/definition';
import type { Instruction } from '../compiling/instructions';
import { Step } from './activation';

/** Points each step at those that may follow it, and gives the first. A jump has no steps of its own. */
export function link(
  instructions: readonly Instruction[],
  steps: readonly (readonly Step[])[],
): Step | undefined {
  const pauses = new Map<number, Step>();
  /** The step that is reached by going from the instruction at `from` to that at `index`. */
  const reach = (from: number, index: number): Step | undefined => {
    for (let [at, next] = [from, index]; ;) {
      if (next <= at && !surelyCalls(instructions, steps, next)) return pauseBefore(next);
      const instruction = instructions[next];
      if (instruction?.kind !== 'jump') return steps[next]?.[0];
      [at, next] = [next, instruction.to.index];
    }
  };
  // A loop that may make no call must still let the run loop see that time stands still.
  const pauseBefore = (index: number): Step => {
    const known = pauses.get(index);
    if (known) return known;
    const pause = new Step(instructions[index]?.source, act(giveWay));
    pauses.set(index, pause);
    pause.next = reach(-1, index);
    return pause;
  };

  instructions.forEach((instruction, index) => {
    const own = steps[index] as readonly Step[];
    own.forEach((step, nth) => {
      step.next = own[nth + 1] ?? reach(index, index + 1);
      const branches = instruction.kind === 'unless' && nth === own.length - 1;
      step.otherwise = branches ? reach(index, instruction.to.index) : step.next;
    });
  });
  return reach(-1, 0);
}

function* giveWay(): Steps {
  yield;
}

/** Whether the kernel is called from `start` on, before anything can jump. */
function surelyCalls(
  instructions: readonly Instruction[],
  steps: readonly (readonly Step[])[],
  start: number,
): boolean {
  for (let index = start; index < instructions.length; index++) {
    const instruction = instructions[index] as Instruction;
    if ('to' in instruction) break;
    if (instruction.kind === 'call' && steps[index]?.some(({ action }) => action.start)) return true;
  }
  return false;
}
