import type { Address, Region } from '@rtos/core';
import type { Watch } from '@rtos/thumb';
import { overlap } from '../image/memory-map';
import type { Machine } from '../machine/machine';
import type { DebugRun } from './debug-run';
import type { Moment } from './moment';

export interface Watchpoint extends Region {
  readonly access: 'write' | 'read' | 'access';
}

export interface WatchHit {
  readonly watchpoint: Watchpoint;
  /** Before the instruction that made the access. Undefined if the model's kernel or a device did. */
  readonly before: Moment | undefined;
}

export class StopPoints {
  readonly breakpoints = new Set<Address>();
  watchpoints: readonly Watchpoint[] = [];
}

/** Breakpoints and watchpoints, set in one machine for one stretch of running. */
export class ArmedPoints {
  private readonly machine: Machine;
  private readonly breakpoints: ReadonlySet<Address>;
  private readonly watch: Watch;
  /** The bytes under each watchpoint on writes, by which a write that no instruction made is noticed. */
  private readonly contents = new Map<Watchpoint, string>();
  private hit: WatchHit | undefined = undefined;

  constructor(run: DebugRun, { breakpoints, watchpoints }: StopPoints) {
    const machine = (this.machine = run.machine);
    const { core } = machine;
    this.breakpoints = new Set(breakpoints);
    for (const address of breakpoints) core.catchAt(address);
    this.watch = core.watch((address, size, isWrite) => {
      const watchpoint = watchpoints.find(
        (each) => each.access !== (isWrite ? 'read' : 'write') && overlap(each, { address, size }),
      );
      if (!watchpoint) return;
      // An exception's frame is stored by no instruction.
      const { isInBurst } = machine.instructions;
      this.hit ??= {
        watchpoint,
        before: isInBurst ? run.momentAt({ cycles: machine.now, pc: core.pc }) : undefined,
      };
      core.requestStop();
    });
    for (const watchpoint of watchpoints) {
      this.watch.add(watchpoint.address, watchpoint.size, watchpoint.access);
      if (watchpoint.access !== 'read') this.contents.set(watchpoint, this.bytesUnder(watchpoint));
    }
  }

  get isAtBreakpoint(): boolean {
    return this.breakpoints.has(this.machine.core.pc);
  }

  /** What has set off a watchpoint since this was last asked. */
  takeHit(): WatchHit | undefined {
    let { hit } = this;
    this.hit = undefined;
    for (const [watchpoint, earlier] of this.contents) {
      const bytes = this.bytesUnder(watchpoint);
      if (bytes !== earlier) hit ??= { watchpoint, before: undefined };
      this.contents.set(watchpoint, bytes);
    }
    return hit;
  }

  disarm(): void {
    for (const address of this.breakpoints) this.machine.core.release(address);
    this.watch.close();
  }

  private bytesUnder({ address, size }: Region): string {
    return this.machine.memory.bytes(address, size).join();
  }
}
