// Handlers use the main stack all the time, and a dead task's stack may be put to any use. So only those locals are watched
// whose address was handed on: to the kernel, or into a variable or a heap block.
import type { Address, Id, Region } from '@rtos/core';
import { contains } from '../image/memory-map';
import type { Checker } from './checker';
import type { Moment } from './moment';
import { type HandOver, watchHandOvers } from './hand-overs';
import { type Extent, localAt } from './names';
import { forEachWord, variableRegions, without } from './pointer-search';

/** Searching the variables takes a while, and a design that deletes this many tasks repeats itself. */
const MOST_SEARCHES = 32;
const MOST_GONE = 64;

interface Dangling {
  readonly local: Extent;
  readonly handOver: HandOver | undefined;
  /** Undefined for a local of `main`. */
  readonly task?: { readonly id: Id; readonly name: string; readonly deleted: Moment };
}

/** Gives a function that reports an access to a dead task's stack, and says whether `address` is one. */
export function watchDanglingStacks(checker: Checker): (address: Address) => boolean {
  const { machine, rtos, blocks } = checker;
  const { core, cpu } = machine;
  if (!checker.hasScheduler) return () => false;
  const handOvers = watchHandOvers(checker);
  const watch = core.watch((address) => void check(address));
  let danglers: (Dangling & { isReported?: boolean })[] = [];
  let searches = 0;

  function add(dangling: Dangling): void {
    danglers.push(dangling);
    watch.add(dangling.local.address, dangling.local.size, 'access');
    if (danglers.length > MOST_GONE) forget((danglers[0] as Dangling).local);
  }

  function forget(region: Region): void {
    if (danglers.length === 0) return;
    watch.remove(region.address, region.size);
    danglers = danglers.filter(({ local }) => !contains(region, local.address));
  }

  function check(address: Address): boolean {
    const dangling = danglers.find(({ local }) => contains(local, address));
    if (dangling === undefined) return false;
    const { local, task, isReported } = dangling;
    const isByAnotherTask =
      machine.instructions.isInBurst &&
      core.ipsr === 0 &&
      cpu.context.kind === 'task' &&
      cpu.threadId !== task?.id;
    if (isReported || !isByAnotherTask) return true;
    // A Cortex-M0's port leaves the frames of `main` where they are.
    if (task || machine.hardware.chip.isMainline || core.msp > address) report(dangling);
    dangling.isReported = true;
    watch.remove(local.address, local.size);
    return true;
  }

  function report({ local, handOver, task }: Dangling): void {
    const end = task
      ? `after its task "${task.name}" was deleted. That stack may be anyone's by now.`
      : "after the scheduler started, which gave main's stack to the interrupt handlers. They overwrite it.";
    machine.warn('dangling-stack', {
      message: `${handOver?.isKernelsBuffer ? 'The kernel keeps an object in' : 'It used'} ${local.label} ${end}`,
      fix: `Make ${local.name ? `"${local.name}"` : 'it'} static, or put it on the heap.`,
      objects: [local.name ?? [], task?.name ?? []].flat(),
      numbers: { address: local.address },
      cause: handOver?.cause ?? (task && { ...task.deleted, action: `deleted task "${task.name}"` }),
    });
  }

  rtos.bus.handle({
    schedulerStarted() {
      for (const handOver of handOvers.take(undefined)) {
        const dangling = { local: handOver.local, handOver };
        if (!handOver.isKernelsBuffer) add(dangling);
        else if (machine.hardware.chip.isMainline) report(dangling);
      }
    },
    schedulerEnded: () => forget({ address: core.sp, size: machine.image.reset.stackTop - core.sp }),
    taskCreated: ({ stack }) => forget(stack),
    taskDeleted({ task: id }) {
      const owner = machine.tasks.get(id);
      if (owner === undefined) return;
      const task = { id, name: owner.name, deleted: checker.here() };
      for (const handOver of handOvers.take(id)) add({ local: handOver.local, handOver, task });
      if (searches++ >= MOST_SEARCHES) return;
      const heap = checker.freeRtos?.heap?.value.region;
      const stacks = [...machine.tasks.values()].map(({ stack }) => stack);
      for (const region of without(variableRegions(machine), heap ? [heap, ...stacks] : stacks)) {
        forEachWord(
          machine,
          region,
          (word) => {
            const local = contains(owner.stack, word) && localAt(machine, word, machine.frames(owner));
            if (local && !danglers.some((each) => contains(each.local, word)))
              add({ local, handOver: undefined, task });
          },
          4,
        );
      }
    },
  });
  blocks.listeners.push({
    allocated: ({ pointer, requestedBytes }) => forget({ address: pointer, size: requestedBytes }),
  });
  // A file's own kernel fills a stack before it tells of the task.
  checker.onEntry(['xTaskCreateStatic'], () =>
    forget({ address: machine.argument(5), size: 4 * machine.argument(2) }),
  );
  return check;
}
