import type { Address, Explanation, Id, Region } from '@rtos/core';
import { EXCEPTIONS } from '@rtos/cortex-m';
import { contains } from '../image/memory-map';
import type { FirmwareTask } from '../machine/tasks';
import type { Checker } from './checker';
import { type Extent, extentAt } from './names';
import { forEachWord, variableRegions } from './pointer-search';
import { callersOf, mentionsOf } from './writers';

const MOST_DMA_ADDRESSES = 256;
/** How far behind an address that a peripheral was given it may be writing. */
const DMA_REACH_BYTES = 4096;
const PC = 15;

/** A task or a handler other than the one that spins. */
interface Other {
  readonly task?: FirmwareTask;
  /** The entries of the functions that it is in, or starts in. */
  readonly functions: readonly Address[];
  readonly canRun: boolean;
  /** It calls through pointers as a matter of course: a driver's handler, or the timer task. */
  readonly callsBack: boolean;
  /** It has no direct way to the code in question. */
  readonly isGuess?: boolean;
}

/** Knows who could end the running code's wait for a change in memory. */
export class Rescuers {
  private readonly priorities = new Map<Id, number>();
  private readonly dmaAddresses = new Set<Address>();
  private timerTask: Id | undefined = undefined;

  constructor(private readonly checker: Checker) {
    const { machine, rtos } = checker;
    const { peripherals, memory } = machine;
    rtos.bus.handle({
      taskCreated: ({ task, priority, role }) => {
        this.priorities.set(task, priority);
        if (role === 'timers') this.timerTask = task;
      },
      priorityChanged: ({ task, priority }) => this.priorities.set(task, priority),
      taskRemoved: ({ task }) => this.priorities.delete(task),
    });
    peripherals.listeners.push({
      afterStore: (address, value) => {
        const isPointer = address < 0xe000_0000 && memory.kindAt(value) === 'ram';
        if (isPointer && this.dmaAddresses.size < MOST_DMA_ADDRESSES) this.dmaAddresses.add(value);
      },
    });
  }

  /** Undefined if something that can run could change one of these addresses. */
  explainAbsence(addresses: readonly Address[], time: string): Explanation | undefined {
    const { machine } = this.checker;
    const own = machine.stacks.running?.stack;
    const others = this.others();
    const cells = addresses.map((address) => {
      const extent = extentAt(this.checker, address) ?? { address, size: 4, label: 'memory' };
      return { address, extent, writers: this.writersOf(address, extent, others) };
    });
    if (cells.some(({ writers }) => writers === undefined || writers.some(({ canRun }) => canRun)))
      return undefined;
    const isShared = ({ address }: { address: Address }): boolean => !own || !contains(own, address);
    const {
      address,
      extent,
      writers = [],
    } = cells.findLast((cell) => cell.writers?.length) ??
    cells.findLast(isShared) ??
    (cells[0] as (typeof cells)[number]);
    const name = extent.label.startsWith('the variable')
      ? machine.elf.debug.placeAt(address)?.name
      : undefined;
    const spins = `It has spun on ${name ? `"${name}"` : extent.label} for over ${time}`;
    const tasks = (
      writers.some(({ isGuess }) => !isGuess) ? writers.filter(({ isGuess }) => !isGuess) : writers
    ).flatMap(({ task }) => task?.name ?? []);
    const objects = [...(extent.name ? [extent.name] : []), ...tasks];
    if (writers.length === 0)
      return {
        message: `${spins}, and no task or enabled interrupt has code that could change it.`,
        fix: 'Start the task, or enable the interrupt, that is meant to.',
        objects,
      };
    if (tasks.length === 0)
      return {
        message: `${spins}. Only an interrupt could change it, and that cannot come while this code runs.`,
        fix: 'Wait with interrupts unmasked, and not in a handler that is as urgent.',
        objects,
      };
    return {
      message: `${spins}. Only task ${[...new Set(tasks)].map((task) => `"${task}"`).join(' or ')} could change it, and the loop keeps that from running.`,
      fix: 'Wait on a notification or a semaphore, or put a vTaskDelay in the loop.',
      objects,
    };
  }

  private others(): Other[] {
    const { machine, rtos } = this.checker;
    const { cpu, core, hardware, elf, image } = machine;
    const { nvic } = hardware;
    const entryAt = (address: Address): Address[] => [elf.symbols.functionAt(address)?.address ?? []].flat();
    const ownPriority = this.priorities.get(cpu.threadId) ?? Infinity;
    const suspensions = image.addressOf('uxSchedulerSuspended');
    const isSuspended = this.checker.isOwnKernel
      ? suspensions && machine.memory.peek(suspensions)
      : rtos.kernel.suspension;
    const switches = nvic.isAtThreadLevel && !isSuspended;
    const tasks = [...machine.tasks.values()]
      .filter(({ id }) => id !== cpu.context.id)
      .map((task): Other => {
        const priority = this.priorities.get(task.id) ?? Infinity;
        // An equal gets its turn if time is sliced, or if the loop yields.
        const mayPreempt = priority >= ownPriority;
        const functions = [...machine.frames(task)].flatMap(({ registers, isCaller }) =>
          entryAt((registers[PC] as Address) - (isCaller ? 1 : 0)),
        );
        return { task, functions, canRun: switches && mayPreempt, callsBack: task.id === this.timerTask };
      });
    const hook = image.addressOf('vApplicationTickHook');
    const lines = nvic
      .inspect()
      .filter(
        ({ irq, enabled }) => enabled && (irq >= 0 || irq === EXCEPTIONS.SysTick) && irq + 16 !== core.ipsr,
      );
    const handlers = lines.map(({ irq, priority }): Other => ({
      functions: [...entryAt(hardware.vectorOf(irq) - 1), ...(irq < 0 && hook !== undefined ? [hook] : [])],
      canRun: priority < nvic.executionPriority,
      callsBack: irq >= 0,
    }));
    return [...tasks, ...handlers];
  }

  /** Undefined if a peripheral may be writing there. */
  private writersOf(address: Address, extent: Extent, others: readonly Other[]): Other[] | undefined {
    const { machine, blocks } = this.checker;
    if (
      [...this.dmaAddresses].some(
        (start) => contains(extent, start) || contains({ address: start, size: DMA_REACH_BYTES }, address),
      )
    )
      return undefined;
    const isVariable = extent.label.startsWith('the variable');
    const { functions, isInTable } = isVariable
      ? mentionsOf(machine, extent)
      : { functions: [], isInTable: false };
    const holders = this.holdersOf(extent, [
      ...variableRegions(machine),
      ...blocks.live.map(({ pointer, requestedBytes }) => ({ address: pointer, size: requestedBytes })),
    ]);
    if (isInTable || holders.has(undefined) || extent.label === 'memory')
      return others.filter(({ task }) => task?.name !== 'IDLE');
    const running = new Set(
      [...machine.frames()].map(
        ({ registers }) => machine.elf.symbols.functionAt((registers[PC] as Address) - 1)?.address,
      ),
    );
    const main = machine.image.addressOf('main');
    const writers = new Set(others.filter(({ task }) => task && holders.has(task)));
    for (const mentioner of functions) {
      const callers = callersOf(machine, mentioner);
      const found = others.filter((other) => other.functions.some((entry) => callers.has(entry)));
      const isCallback =
        found.length === 0 && ![...callers].some((entry) => entry === main || running.has(entry));
      for (const other of found) writers.add(other);
      for (const other of isCallback ? others : [])
        if (other.callsBack || (other.task && other.task.name !== 'IDLE'))
          writers.add({ ...other, isGuess: true });
    }
    return [...writers];
  }

  /** The tasks on whose stacks a pointer into `extent` lies, and `undefined` for anywhere else. */
  private holdersOf(extent: Region, regions: readonly Region[]): Set<FirmwareTask | undefined> {
    const { machine, blocks, freeRtos } = this.checker;
    const tasks = [...machine.tasks.values()];
    const heap = freeRtos?.heap?.value.region;
    const holders = new Set<FirmwareTask | undefined>();
    for (const region of regions) {
      forEachWord(
        machine,
        region,
        (word, at) => {
          if (
            !contains(extent, word) ||
            (heap && contains(heap, at) && (blocks.at(at)?.freed ?? !blocks.at(at)))
          )
            return;
          holders.add(tasks.find(({ stack }) => contains(stack, at)));
        },
        4,
      );
    }
    return holders;
  }
}
