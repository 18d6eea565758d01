import type { Address } from '@rtos/core';
import type { Kernel } from '@rtos/scheduler';
import { endOf } from '../image/memory-map';
import type { Machine } from '../machine/machine';
import { WordWatch } from '../machine/word-watch';
import { type KernelLayout, type KernelVariables, layoutOf, variablesOf } from './kernel-layout';
import { type DebuggerView, WatchedTask } from './watched-task';

/** A list that is longer than this has been overwritten. */
const MOST_TASKS = 4096;
const MOST_PRIORITIES = 256;

/** Turns the kernel's stores to its own variables into the events of tasks. */
class SchedulerWatch implements DebuggerView {
  readonly layout: KernelLayout;
  readonly stores: WordWatch;
  private readonly tasks = new Map<Address, WatchedTask>();
  private readonly readyLists: Address[] = [];
  private current: WatchedTask | undefined = undefined;
  /** The latest tick's handler, by the count of exception entries. */
  private tickEntry: number | undefined = undefined;

  constructor(
    readonly machine: Machine,
    private readonly kernel: Kernel,
    readonly variables: KernelVariables,
  ) {
    const { core } = machine;
    const { ready, isRunning, tickCount, taskCount } = variables;
    this.layout = layoutOf(machine.elf);
    for (let list = ready?.address ?? 0; ready && list < endOf(ready); list += this.layout.listBytes)
      if (this.readyLists.push(list) === MOST_PRIORITIES) break;
    const stores = (this.stores = new WordWatch(core));
    stores.add(isRunning, (value) => value === 1 && this.start());
    if (tickCount) stores.add(tickCount.address, (count) => this.tick(count));
    if (taskCount !== undefined) stores.add(taskCount, (count) => this.recount(count, taskCount));
    machine.stacks.listeners.push(() => this.current?.announceStack());
  }

  isCountingTick(): boolean {
    return this.tickEntry === this.machine.instructions.entries && this.machine.core.ipsr !== 0;
  }

  private start(): void {
    const { machine, kernel } = this;
    const firstAddress = machine.memory.peek(this.variables.current);
    if (kernel.phase !== 'not-started' || !firstAddress) return;
    this.findNewTasks();
    kernel.phase = 'started';
    machine.cpu.emit.schedulerStarted?.({ type: 'schedulerStarted', at: machine.now });
    const first = this.taskAt(firstAddress);
    // Ports start the first task in different ways, but all reach its function or else switch away from it.
    const stop = machine.traps.watch(first.entry, () => {
      stop();
      if (this.current === undefined) this.switchTo(first);
    });
    this.stores.add(this.variables.current, (address) => this.switchTo(this.taskAt(address)));
  }

  private switchTo(task: WatchedTask): void {
    if (task === this.current) return;
    const { cpu, stacks, now: at } = this.machine;
    if (this.current === undefined) this.varyTickCount();
    this.current = task;
    this.kernel.switchCount++;
    stacks.switchTo(task);
    cpu.setThread(task.context);
    cpu.emit.taskSwitched?.({ type: 'taskSwitched', at, task: task.id });
  }

  /** Exploring may start the count just before it wraps. No task has yet been delayed, so the kernel cannot tell. */
  private varyTickCount(): void {
    const { tickCount } = this.variables;
    const { variation, settings } = this.kernel;
    if (
      variation?.isExploring &&
      settings.initialTickCount > 0 &&
      (tickCount?.size === 2 || tickCount?.size === 4)
    )
      this.machine.memory.write(tickCount.address, settings.initialTickCount, tickCount.size);
  }

  private tick(tickCount: number): void {
    const { cpu, now: at, instructions } = this.machine;
    if (this.current === undefined) return;
    this.tickEntry = instructions.entries;
    cpu.emit.tick?.({ type: 'tick', at, tickCount, pendedTicks: 0 });
  }

  /** A new task is counted just before it joins a ready list, and an old one just after it has left its last list. */
  private recount(count: number, address: Address): void {
    if (count > this.machine.memory.read(address)) {
      for (const list of this.readyLists) this.stores.add(list, (length) => this.lengthen(list, length));
      return;
    }
    for (const task of this.tasks.values()) {
      if (task.list !== 0) continue;
      this.tasks.delete(task.address);
      task.remove();
    }
  }

  private lengthen(list: Address, length: number): void {
    if (length <= this.machine.memory.read(list) || this.findNewTasks() === 0) return;
    for (const each of this.readyLists) this.stores.remove(each);
  }

  /** Gives how many there were. */
  private findNewTasks(): number {
    const { layout, tasks } = this;
    const { memory } = this.machine;
    const known = tasks.size;
    for (const list of this.readyLists) {
      const end = list + layout.listEnd;
      let item = memory.peek(end + layout.item.next);
      for (let count = 0; item && item !== end && count < MOST_TASKS; count++) {
        const owner = memory.peek(item + layout.item.owner);
        if (owner === item - layout.stateItem) this.taskAt(owner);
        item = memory.peek(item + layout.item.next);
      }
    }
    return tasks.size - known;
  }

  private taskAt(address: Address): WatchedTask {
    const task = this.tasks.get(address) ?? new WatchedTask(this, address);
    this.tasks.set(address, task);
    return task;
  }
}

export function watchScheduler(machine: Machine, kernel: Kernel): void {
  const variables = variablesOf(machine.elf);
  if (variables) new SchedulerWatch(machine, kernel, variables);
}
