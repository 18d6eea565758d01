import {
  type Cycles,
  type Emitters,
  type Settings,
  type Steps,
  tickPeriodOf,
  type Ticks,
  type WakeCause,
} from '@rtos/core';
import type { Cost } from './costs/parts';
import { codeOf } from './faults';
import type { FirmwareLink } from './firmware-link';
import type { KernelHooks } from './hooks';
import type { KernelCode } from './kernel-code';
import type { StateLists } from './state-lists';
import type { Tcb } from './tcb';
import type { TickCounter } from './tick-counter';

/** What the tick needs of the kernel. */
interface Scheduler extends KernelCode {
  readonly settings: Settings;
  readonly emit: Emitters;
  readonly lists: StateLists;
  readonly ticks: TickCounter;
  readonly hooks: KernelHooks;
  /** @internal */
  readonly firmware: FirmwareLink | undefined;
  readonly current: Tcb | undefined;
  readonly idle: Tcb | undefined;
  readonly suspension: number;
  yieldPending: boolean;
  makeReady(task: Tcb, cause: WakeCause): void;
  outranksCurrent(task: Tcb): boolean;
  requestSwitch(): void;
}

/** What a tick does: on time, late after a suspension, or jumped over with others that do nothing. */
export class Ticker {
  private readonly slicesTime: boolean;

  constructor(private readonly kernel: Scheduler) {
    this.slicesTime = kernel.settings.usePreemption && kernel.settings.useTimeSlicing;
  }

  /** The tick interrupt. It has steps only if it takes time or has a hook. */
  tick(): Steps | undefined {
    const { kernel } = this;
    if (kernel.hooks.tick !== undefined || kernel.cpu.costs.tick > 0) return this.tickSlowly();
    this.finish(this.begin());
    return kernel.finishHandler(this.cost);
  }

  /** As the scheduler starts, it forgets any ticks that `main` caught up. */
  restart(): void {
    const { ticks, settings } = this.kernel;
    const initial = ticks.wrap(settings.initialTickCount);
    if (ticks.count === initial) return;
    ticks.count = initial;
    this.countQuietTicks(0, tickPeriodOf(settings));
  }

  /** Leaves ticks to be counted when the scheduler is resumed. */
  pend(count: Ticks): void {
    const { ticks, emit, cpu } = this.kernel;
    const pendedTicks = (ticks.pended = ticks.wrap(ticks.pended + count));
    emit.ticksPended?.({ type: 'ticksPended', at: cpu.now, pendedTicks });
  }

  countPended(): void {
    const { kernel } = this;
    const { ticks } = kernel;
    if (ticks.pended > 0) kernel.charge(kernel.cost.pendedTicks);
    kernel.charge(kernel.cost.pendedTick, ticks.pended);
    while (ticks.pended > 0) {
      const uneventful = Math.max(0, Math.min(ticks.pended, this.nextEventfulTick - ticks.count) - 1);
      ticks.count += uneventful;
      ticks.pended -= uneventful + 1;
      if (this.count()) kernel.yieldPending = true;
    }
  }

  /** @internal */
  get areUnheard(): boolean {
    const { firmware, cpu, idle, emit } = this.kernel;
    if (firmware?.hasPlainTick !== true || cpu.context !== idle?.context) return false;
    return !(
      emit.tick ||
      emit.interruptPended ||
      emit.interruptEntered ||
      emit.interruptExited ||
      emit.maskChanged
    );
  }

  quietTicks(): number {
    const { ticks, hooks, lists, settings, current, idle, suspension, yieldPending } = this.kernel;
    const isIdle = current === idle;
    // Each tick wakes the idle task, whose hook or whose yield could then be seen.
    const idleWouldAct = isIdle && (hooks.idle !== undefined || lists.terminating.length > 0);
    const switchOwed = yieldPending && (isIdle || settings.usePreemption);
    if (current === undefined || suspension > 0 || hooks.tick || idleWouldAct || switchOwed) return 0;
    if (lists.readyAt(current.priority).length > 1 && (isIdle || this.slicesTime)) return 0;
    return this.nextEventfulTick - 1 - ticks.count;
  }

  countQuietTicks(count: number, period: Cycles): void {
    const { ticks, emit, cpu } = this.kernel;
    const tickCount = (ticks.count += count);
    this.kernel.firmware?.noteTickCount(tickCount);
    emit.ticksSkipped?.({ type: 'ticksSkipped', at: cpu.now, count, period, tickCount });
  }

  /** The count, before wrapping, at which a task wakes or the lists change places. */
  private get nextEventfulTick(): number {
    const { lists, ticks } = this.kernel;
    return lists.delayed.first?.stateItem.value ?? ticks.max + 1;
  }

  private get cost(): Cost {
    const { cost, suspension } = this.kernel;
    return suspension > 0 ? cost.tickWhileSuspended : cost.tick;
  }

  private *tickSlowly(): Steps {
    const { kernel } = this;
    const { cpu, hooks, ticks } = kernel;
    const switchDue = this.begin();
    if (hooks.tick) kernel.charge(kernel.cost.tickHook);
    kernel.chargeWhole(this.cost);
    kernel.spend();
    if (cpu.spend(cpu.costs.tick)) yield;
    // Ticks that were caught up before there was a task stay pended, and the kernel takes itself to be counting them.
    if (hooks.tick && (kernel.suspension > 0 || ticks.pended === 0))
      yield* codeOf(hooks.tick(), 'the tick hook');
    this.finish(switchDue);
  }

  private begin(): boolean {
    if (this.kernel.suspension === 0) return this.count();
    this.pend(1);
    return false;
  }

  private finish(switchDue: boolean): void {
    const { kernel } = this;
    const isOwed = switchDue || (kernel.yieldPending && kernel.suspension === 0);
    if (isOwed && kernel.settings.usePreemption) kernel.requestSwitch();
  }

  /** Moves the count on and wakes whoever is due. True if another task should run. */
  private count(): boolean {
    const { kernel } = this;
    const { ticks, lists } = kernel;
    const tickCount = (ticks.count = ticks.wrap(ticks.count + 1));
    if (tickCount === 0) {
      lists.swapDelayedLists();
      ticks.wraps++;
    }
    kernel.firmware?.noteTickCount(tickCount);
    kernel.emit.tick?.({ type: 'tick', at: kernel.cpu.now, tickCount, pendedTicks: ticks.pended });
    let switchDue = false;
    if (this.nextEventfulTick <= tickCount) kernel.charge(kernel.cost.tickWakes);
    while (this.nextEventfulTick <= tickCount) {
      const task = lists.delayed.first as Tcb;
      kernel.charge(kernel.cost.tickWakesTask);
      kernel.makeReady(task, 'timeout');
      switchDue ||= kernel.settings.usePreemption && kernel.outranksCurrent(task);
    }
    const { current } = kernel;
    return (
      switchDue || (this.slicesTime && current !== undefined && lists.readyAt(current.priority).length > 1)
    );
  }
}
