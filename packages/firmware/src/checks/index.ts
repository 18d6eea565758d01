// The checks see every load and store with no instrumented build: they watch the bytes that nothing should touch, and the
// entries of a few functions, so all else runs at full speed. They rely on the machine, and hardly on the kernel, so they
// work on both. A fault is looked for in every run, as a run must not depend on who observes it. A warning is looked for
// only when someone listens.
import type { Attachment } from '../kernel';
import type { KernelDescription } from '../settings/describe-kernel';
import { watchRaces } from '../races/race-watch';
import { watchAllocators } from './allocators';
import { Checker } from './checker';
import { watchDanglingStacks } from './dangling-stack';
import { watchDivisions } from './divide-by-zero';
import { noteGuesses } from './guesses';
import { watchHeapAccesses } from './heap-access';
import { watchInterruptSetUp } from './interrupt-set-up';
import { watchItemSizes } from './item-size';
import { watchLeaks } from './memory-leak';
import { watchNullAccesses } from './null-access';
import { explainProcessorFaults } from './processor-faults';
import { watchStacks } from './stack-overflow';
import { watchStuckLoops } from './stuck-loop';

export function checksOf(freeRtos: KernelDescription | undefined, hasScheduler: boolean): Attachment {
  return (machine, rtos) => {
    const checker = new Checker(machine, rtos, freeRtos, hasScheduler);
    noteGuesses(machine);
    explainProcessorFaults(checker);
    watchStacks(checker);
    watchInterruptSetUp(checker);
    if (machine.cpu.emit.warned === undefined) return;
    watchAllocators(checker);
    watchHeapAccesses(checker, watchDanglingStacks(checker));
    watchLeaks(checker);
    watchItemSizes(checker);
    watchNullAccesses(checker);
    watchDivisions(checker);
    watchStuckLoops(checker);
    watchRaces(checker);
  };
}
