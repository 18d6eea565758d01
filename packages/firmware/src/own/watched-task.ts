import { type Address, alignDown, alignUp, type Id, NO_ID, type Region, type WakeCause } from '@rtos/core';
import { Context } from '@rtos/cpu';
import { contains } from '../image/memory-map';
import { INITIAL_XPSR } from '../machine/architecture';
import type { Machine } from '../machine/machine';
import { contextInTcb, type FirmwareTask, MPU_CONTEXT } from '../machine/tasks';
import type { WordWatch } from '../machine/word-watch';
import type { KernelLayout, KernelVariables } from './kernel-layout';

const MOST_CONTEXT_BYTES = 256;
const MOST_NAME_BYTES = 64;
const BASIC_CONTEXT_BYTES = 64;
const HARDWARE_FRAME_BYTES = 32;
/** The kernel starts a task this far below the end of its stack. */
const UNUSED_TOP_BYTES = 8;
const ROLES = new Map<string | undefined, 'idle' | 'timers'>([
  ['prvIdleTask', 'idle'],
  ['IDLE', 'idle'],
  ['prvTimerTask', 'timers'],
  ['Tmr Svc', 'timers'],
]);

export interface DebuggerView {
  readonly machine: Machine;
  readonly layout: KernelLayout;
  readonly variables: KernelVariables;
  readonly stores: WordWatch;
  /** The kernel is counting a tick, so whoever it wakes has timed out. */
  isCountingTick(): boolean;
}

/** A task of the file's own kernel, as its TCB shows it. Make it before the task has first run. */
export class WatchedTask implements FirmwareTask {
  readonly id: Id;
  readonly name: string;
  readonly stack: Region;
  readonly context: Context;
  readonly entry: Address;
  lowestSp: Address;
  private state: 'ready' | 'blocked' | 'suspended' | 'deleted' = 'ready';
  private priority: number;
  private readonly firstSp: Address;
  private readonly contextBytes: number;

  constructor(
    private readonly view: DebuggerView,
    readonly address: Address,
  ) {
    const { machine, layout, stores } = view;
    const { cpu, memory } = machine;
    this.id = cpu.newId();
    this.name = memory.textAt(address + layout.name, MOST_NAME_BYTES);
    this.priority = this.word(layout.priority);
    const stackAddress = this.word(layout.stack);
    const { top, firstSp, pcAt } = firstContextOf(machine, address);
    this.firstSp = this.lowestSp = firstSp;
    this.contextBytes = firstSp - top;
    this.entry = alignDown(memory.peek(pcAt) ?? 0, 2);
    const size = Math.max(0, alignUp(this.firstSp, 8) + UNUSED_TOP_BYTES - alignUp(stackAddress, 8));
    this.stack = { address: stackAddress, size };
    this.context = new Context(this.id, 'task', this.name, machine.sourceAt(this.entry));
    this.context.code = machine.execute();
    machine.tasks.set(this.id, this);
    this.announce();
    stores.add(address + layout.stateItem + layout.item.list, (list) => this.joined(list));
    stores.add(address + layout.priority, (priority) => this.reprioritised(priority));
  }

  /** The list that it is on, or 0. */
  get list(): Address {
    const { layout } = this.view;
    return this.word(layout.stateItem + layout.item.list);
  }

  announceStack(): void {
    const { cpu, now: at } = this.view.machine;
    cpu.emit.stackChanged?.({ type: 'stackChanged', at, task: this.id, ...this.stackUse() });
  }

  /** The kernel has let go of its TCB. */
  remove(): void {
    const { machine, layout, stores } = this.view;
    if (this.state !== 'deleted') this.delete(false);
    stores.remove(this.address + layout.stateItem + layout.item.list);
    stores.remove(this.address + layout.priority);
    machine.tasks.delete(this.id);
    machine.cpu.emit.taskRemoved?.({ type: 'taskRemoved', at: machine.now, task: this.id });
  }

  private word(offset: number): number {
    return this.view.machine.memory.peek(this.address + offset) ?? 0;
  }

  private stackUse(): { usedBytes: number; headroomBytes: number; contextAddress: Address } {
    const contextAddress = alignDown(this.lowestSp, 8) - this.contextBytes;
    return {
      usedBytes: this.firstSp - this.lowestSp,
      headroomBytes: contextAddress - this.stack.address,
      contextAddress,
    };
  }

  private announce(): void {
    const { id: task, name, address, priority, context } = this;
    const { cpu, now: at, image } = this.view.machine;
    cpu.emit.taskCreated?.({
      type: 'taskCreated',
      at,
      task,
      name,
      address,
      role: ROLES.get(image.functionAt(this.entry)) ?? ROLES.get(name) ?? 'application',
      priority,
      stack: { ...this.stack, ...this.stackUse(), context: [] },
      source: context.origin,
    });
    this.announceReady('created');
  }

  private announceReady(cause: WakeCause): void {
    const { cpu, now: at } = this.view.machine;
    this.state = 'ready';
    cpu.emit.taskReady?.({ type: 'taskReady', at, task: this.id, cause, before: NO_ID });
  }

  private joined(list: Address): void {
    const { variables, machine } = this.view;
    if (list === 0) return;
    if (list === variables.terminating) this.delete(true);
    else if (variables.delayed.includes(list)) this.block(list);
    else if (list === variables.suspended && !this.isBeingSuspended()) this.block(list);
    else if (list === variables.suspended) {
      this.state = 'suspended';
      machine.cpu.emit.taskSuspended?.({ type: 'taskSuspended', at: machine.now, task: this.id });
    } else if (this.state !== 'ready' && (!variables.ready || contains(variables.ready, list)))
      this.announceReady(
        this.state === 'suspended' ? 'resumed' : this.view.isCountingTick() ? 'timeout' : 'signalled',
      );
  }

  /** A wait with no limit uses the suspended list too. */
  private isBeingSuspended(): boolean {
    const { image, core, cpu } = this.view.machine;
    return (
      cpu.threadId !== this.id ||
      [core.pc, core.lr - 1].some((address) => image.functionAt(address) === 'vTaskSuspend')
    );
  }

  private block(list: Address): void {
    const { layout, variables, machine } = this.view;
    const isEndless = list === variables.suspended;
    const isOverflow = list === machine.memory.peek(variables.overflowPointer ?? 0);
    const waitsOnObject = this.word(layout.eventItem + layout.item.list) !== 0;
    const wakeTick = this.word(layout.stateItem + layout.item.value);
    this.state = 'blocked';
    machine.cpu.emit.taskBlocked?.({
      type: 'taskBlocked',
      at: machine.now,
      task: this.id,
      reason: waitsOnObject ? 'receive' : isEndless ? 'notification' : 'delay',
      object: NO_ID,
      list: isEndless ? 'suspended' : isOverflow ? 'overflow' : 'delayed',
      before: NO_ID,
      wakeTick: isEndless ? undefined : variables.tickCount?.size === 2 ? wakeTick & 0xffff : wakeTick,
    });
  }

  private delete(deferred: boolean): void {
    const { cpu, now: at } = this.view.machine;
    this.state = 'deleted';
    cpu.emit.taskDeleted?.({ type: 'taskDeleted', at, task: this.id, deferred });
  }

  private reprioritised(priority: number): void {
    if (priority === this.priority || this.state === 'deleted') return;
    const { machine, layout } = this.view;
    const isSet =
      machine.image.functionAt(machine.core.pc) === 'vTaskPrioritySet' || layout.basePriority === undefined;
    const cause = isSet ? 'set' : priority > this.priority ? 'inherited' : 'disinherited';
    this.priority = priority;
    machine.cpu.emit.priorityChanged?.({
      type: 'priorityChanged',
      at: machine.now,
      task: this.id,
      priority,
      basePriority: isSet ? priority : this.word(layout.basePriority as number),
      cause,
      before: this.state === 'ready' ? NO_ID : undefined,
    });
  }
}

/** The stretch of its stack that a new task's context takes, and where its first PC is kept. */
function firstContextOf(machine: Machine, tcb: Address): { top: Address; firstSp: Address; pcAt: Address } {
  const { memory } = machine;
  const inTcb = contextInTcb(memory, tcb);
  const top = memory.peek(inTcb === undefined ? tcb : inTcb + 4 * MPU_CONTEXT.psp) ?? 0;
  if (inTcb !== undefined)
    return { top, firstSp: top + HARDWARE_FRAME_BYTES, pcAt: inTcb + 4 * MPU_CONTEXT.pc };
  const xpsrAt = initialXpsrAbove(machine, top);
  return { top, firstSp: xpsrAt + 4, pcAt: xpsrAt - 4 };
}

/** A new task's context ends with its xPSR, whatever else the port saves. */
function initialXpsrAbove({ memory }: Machine, top: Address): Address {
  for (let address = top + BASIC_CONTEXT_BYTES - 4; address < top + MOST_CONTEXT_BYTES; address += 4)
    if (memory.peek(address) === INITIAL_XPSR) return address;
  return top + BASIC_CONTEXT_BYTES - 4;
}
