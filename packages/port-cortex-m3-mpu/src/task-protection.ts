import {
  type Board,
  type Explanation,
  Fault,
  type Id,
  type MemoryProtection,
  type MemoryRegion,
  type Region,
  type TaskRights,
  type WarningCode,
} from '@rtos/core';
import { type CortexMHardware, EXCEPTIONS, REGISTERS } from '@rtos/cortex-m';
import { type CallOutcome, explainPrivilegedCall, outcomeOf } from './privileged-calls';
import { explainMisfit } from './explanations';
import {
  configurableRegions,
  fixedRegions,
  type MpuMemoryMap,
  type RegionRegisters,
  STACK_REGION,
  stackRegion,
} from './regions';

/** `xMPU_SETTINGS` */
export interface MpuSettings {
  readonly name: string;
  readonly stack: Region;
  isPrivileged: boolean;
  /** In the order in which they are loaded: the stack's first. */
  regions: readonly RegionRegisters[];
}

/** ENABLE, and PRIVDEFENA: privileged code may reach whatever no region covers. */
const MPU_ON = 0b101;

/** Each task's privilege and regions, and their loading into the MPU. Designs and compiled firmware share it. */
export class TaskProtection implements MemoryProtection {
  private readonly tasks = new Map<Id, MpuSettings>();
  private readonly outcomes = new Map<string, CallOutcome>();

  constructor(
    private readonly board: Board,
    private readonly hardware: CortexMHardware,
    /** Asked only once tasks are being made. */
    private readonly memoryMap: () => MpuMemoryMap,
    private readonly allowsUnprivilegedCriticalSections: boolean,
  ) {}

  get isPrivileged(): boolean {
    return this.hardware.nvic.current !== undefined || (this.thread?.isPrivileged ?? true);
  }

  /** The settings of the task that is the thread, if one is. */
  get thread(): MpuSettings | undefined {
    return this.tasks.get(this.board.threadId);
  }

  /** A task cannot give a privilege that it lacks. */
  addTask(task: Id, { name, isPrivileged, stack, regions }: TaskRights): void {
    this.tasks.set(task, {
      name,
      stack,
      isPrivileged: isPrivileged && this.isPrivileged,
      regions: [stackRegion(stack)],
    });
    if (regions) this.warnOfMisfit(`The stack of task "${name}"`, STACK_REGION, stack, name);
    this.setRegions(task, regions);
  }

  /** They come into force at the next switch. With no list the task has all RAM, and keeps it whatever list comes later. */
  setRegions(task: Id, regions: readonly MemoryRegion[] | undefined): void {
    const settings = this.tasks.get(task);
    if (settings === undefined) return;
    const stack = regions ? settings.regions.slice(0, 1) : [stackRegion(this.memoryMap().ram)];
    settings.regions = [...stack, ...configurableRegions(regions ?? [])];
    regions?.forEach((region, number) => {
      if (region.size > 0)
        this.warnOfMisfit(`Region ${number} of task "${settings.name}"`, number, region, settings.name);
    });
  }

  removeTask(task: Id): void {
    this.tasks.delete(task);
  }

  switchToUserMode(): void {
    const { thread } = this;
    if (thread) thread.isPrivileged = false;
  }

  /** Whether an unprivileged task can make the call of this C name. */
  hasWrapper(name: string): boolean {
    return this.outcomeFor(name) === 'runs';
  }

  /** Why the running code may not make the call of this C name, if it may not. */
  refusalOf(name: string): Explanation | undefined {
    const outcome = this.outcomeOfCall(name);
    if (outcome === 'runs' || outcome === 'ignored') return undefined;
    return explainPrivilegedCall(name, this.thread?.name ?? '', outcome);
  }

  checkCall(name: string): void {
    if (this.outcomeOfCall(name) === 'runs') return;
    const refusal = this.refusalOf(name);
    if (refusal) throw new Fault('memory-protection', refusal);
    const task = this.thread?.name ?? '';
    this.warn('mask-ignored', {
      message: `Task "${task}" is unprivileged, so the processor ignored its ${name}: the mask stays as it was.`,
      fix: 'Use taskENTER_CRITICAL, which raises privilege for a moment, or a mutex.',
      objects: [task],
    });
  }

  /** @internal What would come of a call from the running code. */
  outcomeOfCall(name: string): CallOutcome {
    return this.isPrivileged ? 'runs' : this.outcomeFor(name);
  }

  /** Sets up the fixed regions, and turns on the MPU and its fault. */
  start(): void {
    const { mpu, nvic } = this.hardware;
    this.hardware.mpu.loadRegions(fixedRegions(this.memoryMap()));
    nvic.enable(nvic.line(EXCEPTIONS.MemManage), true);
    mpu.writeWord(REGISTERS.MPU_CTRL, mpu.readWord(REGISTERS.MPU_CTRL) | MPU_ON);
  }

  /** Loads the regions of the task that is the thread, as each switch does. */
  load(): void {
    const { thread } = this;
    if (thread) this.hardware.mpu.loadRegions(thread.regions);
  }

  protected warn(code: WarningCode, explanation: Explanation): void {
    this.board.warn?.(code, explanation);
  }

  private outcomeFor(name: string): CallOutcome {
    const outcome = this.outcomes.get(name) ?? outcomeOf(name, this.allowsUnprivilegedCriticalSections);
    this.outcomes.set(name, outcome);
    return outcome;
  }

  private warnOfMisfit(subject: string, number: number, asked: Region, task: string): void {
    const explanation = explainMisfit(subject, number, asked);
    if (explanation) this.warn('mpu-region', { ...explanation, objects: [task] });
  }
}
