// To hear every load and store would cost many times the run itself. But code is only preempted when an alarm rings, so its
// last few instructions before each alarm are enough to know what it has in hand. Just those bytes are then watched until it
// runs again. Memory is also watched for its first uses, which covers code that gives way of its own accord, and tells
// exploring what is shared.
import { type Address, alignDown, type Cycles } from '@rtos/core';
import type { Context } from '@rtos/cpu';
import type { Width } from '@rtos/memory';
import type { Watch } from '@rtos/thumb';
import type { Checker } from '../checks/checker';
import { contains, overlap } from '../image/memory-map';
import type { Machine } from '../machine/machine';
import { isPeripheral } from '../peripherals/bus';
import type { Access } from './access';
import { explainRace } from './explain';
import { FirstUses } from './first-uses';
import { type Interruption, raceOf } from './judge';
import { RaceWindows } from './windows';

const KEPT_ACCESSES = 16;
const FORGOTTEN_AFTER_CYCLES: Cycles = 8192;
/** The other parts of a variable are looked for this far to each side. */
const REACH_BYTES = 16;
const MOST_HITS = 256;

interface OpenInterruption extends Interruption {
  hits: number;
  isWatched: boolean;
  hasResumed: boolean;
}

class RaceWatch {
  private readonly machine: Machine;
  private readonly recent = new WeakMap<Context, Access[]>();
  private readonly open = new Map<Context, OpenInterruption>();
  private readonly watch: Watch;
  private readonly windows: RaceWindows | undefined;

  constructor(private readonly checker: Checker) {
    const machine = (this.machine = checker.machine);
    const { core, instructions, exceptions, peripherals, memory } = machine;
    const isExploring = checker.rtos.kernel.variation?.isExploring === true;
    this.windows = isExploring && machine.cpu.emit.raceWindow ? new RaceWindows(machine) : undefined;
    this.watch = core.watch((...access) => this.onWatched(...access));
    instructions.overhearsBeforeAlarms = (...access) => this.remember(...access);
    const firstUses = new FirstUses(
      machine,
      isExploring,
      (...access) => core.overhear || this.remember(...access),
    );
    exceptions.preemption = {
      begins: (context) => {
        firstUses.start();
        this.interrupt(context);
      },
      ends: (context) => this.resume(context),
    };
    if (!checker.hasScheduler)
      machine.traps.watch(machine.image.addressOf('main') ?? 0, () => firstUses.start());
    peripherals.listeners.push({
      beforeLoad: (address, width) => firstUses.hear(address, width, false, 0),
      beforeStore: (address, value, width) => {
        if (this.open.size > 0 && isPeripheral(address) && !memory.hasDeviceAt(address))
          this.onWatched(address, width, true, value);
        firstUses.hear(address, width, true, value);
      },
    });
  }

  private accessOf(address: Address, size: number, isWrite: boolean, stored: number): Access | undefined {
    const { core, memory, cpu, stacks, image, instructions, peripherals } = this.machine;
    const isShareable =
      memory.kindAt(address, size) === 'ram' ||
      (address % size === 0 && peripherals.isUnknownRegister(address));
    const stack = core.ipsr === 0 ? stacks.running?.stack : undefined;
    const isLocal = stack
      ? contains(stack, address)
      : address >= core.sp - 64 && address < image.reset.stackTop && address < core.sp + 1024;
    if (!isShareable || isLocal || !instructions.isInBurst) return undefined;
    const previous = memory.read(address, size as Width);
    const value = isWrite ? stored : previous;
    const { pc, lr } = core;
    return {
      address,
      size,
      isWrite,
      value,
      previous,
      at: this.machine.now,
      by: cpu.context,
      pc,
      lr,
      state: core.save(),
    };
  }

  private remember(address: Address, size: number, isWrite: boolean, value: number): void {
    const access = this.accessOf(address, size, isWrite, value);
    if (access === undefined) return;
    const recent = this.recent.get(access.by) ?? [];
    this.recent.set(access.by, recent);
    this.windows?.note(access, recent);
    if (recent.push(access) > KEPT_ACCESSES) recent.shift();
  }

  private interrupt(context: Context): void {
    const recent = this.recent.get(context);
    if (recent === undefined && !this.open.has(context)) return;
    this.close(context);
    const before = recent?.filter(({ at }) => this.machine.cpu.now - at < FORGOTTEN_AFTER_CYCLES) ?? [];
    if (before.length === 0) return void this.recent.delete(context);
    const interruption = { before, intrusions: [], hits: 0, isWatched: false, hasResumed: false };
    this.open.set(context, interruption);
    this.setWatched(interruption, true);
  }

  private resume(context: Context): void {
    const interruption = this.open.get(context);
    if (interruption === undefined) return;
    if (interruption.intrusions.length === 0) return this.close(context);
    this.recent.delete(context);
    interruption.hasResumed = true;
    interruption.hits = 0;
    this.setWatched(interruption, true);
  }

  private onWatched(address: Address, size: number, isWrite: boolean, value: number): void {
    const access = this.accessOf(address, size, isWrite, value);
    if (access === undefined) return;
    for (const [context, interruption] of this.open) {
      if (!interruption.before.some((each) => Math.abs(each.address - address) <= REACH_BYTES + 4)) continue;
      const isWorn = ++interruption.hits > MOST_HITS;
      if (!interruption.hasResumed && context !== access.by) {
        if (isWorn) this.setWatched(interruption, false);
        else interruption.intrusions.push(access);
      } else if (isWorn || context !== access.by || !interruption.hasResumed) this.close(context);
      else this.judge(interruption, access);
    }
  }

  private judge(interruption: OpenInterruption, access: Access): void {
    const race = raceOf(this.checker, interruption, access);
    if (race) this.checker.warn('data-race', () => explainRace(this.checker, race));
    const left = interruption.before.filter((each) => !overlap(each, access));
    if (race || left.length === 0) return this.close(access.by);
    this.setWatched(interruption, false);
    interruption.before = left;
    this.setWatched(interruption, true);
  }

  private close(context: Context): void {
    const interruption = this.open.get(context);
    this.open.delete(context);
    if (interruption) this.setWatched(interruption, false);
  }

  private setWatched(interruption: OpenInterruption, isWatched: boolean): void {
    if (interruption.isWatched === isWatched) return;
    interruption.isWatched = isWatched;
    const startsOf = ({ before }: Interruption): Set<Address> =>
      new Set(before.map(({ address }) => alignDown(address, 4) - REACH_BYTES));
    const size = 2 * REACH_BYTES + 4;
    if (!isWatched) for (const start of startsOf(interruption)) this.watch.remove(start, size);
    // Others may be watching the same bytes.
    for (const each of isWatched ? [interruption] : this.open.values())
      if (each.isWatched) for (const start of startsOf(each)) this.watch.add(start, size, 'access');
  }
}

export function watchRaces(checker: Checker): void {
  new RaceWatch(checker);
}
