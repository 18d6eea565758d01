// A device calls the idle hook millions of times a second. From TypeScript that would be slow, but as instructions the
// core translates the loop, or jumps over it. So while the model's idle task has nothing else to do, the file's own
// `prvIdleTask` runs: the lists that it looks at are always empty, and it only calls the hook.
import type { Address, Steps } from '@rtos/core';
import { HOST_RETURN } from '../machine/backtrace';
import type { ServedRun } from './served-run';

/** To stop the loop undoes its translation, so it is started only once the idle task has been left in peace for a while. */
const QUIET_PASSES = 16;

export class IdleHook {
  private readonly loop: Address | undefined;
  private quietPasses: number = 0;
  private isLooping: boolean = false;

  constructor(
    private readonly run: ServedRun,
    private readonly hook: Address,
  ) {
    const { file, kernel } = run;
    // The loop would also yield, or work out for itself how long to stop the tick.
    const doesMore = !kernel.settings.usePreemption || file.description.ticklessIdle.value;
    this.loop = doesMore ? undefined : file.functionNamed('prvIdleTask');
  }

  /** One call of the hook, or as many as there are until the idle task has something else to do. */
  *call(): Steps {
    this.quietPasses = this.hasWork ? 0 : this.quietPasses + 1;
    if (this.loop === undefined || this.quietPasses < QUIET_PASSES)
      return void (yield* this.run.callBack(this.hook));
    const { machine, callState } = this.run;
    const registers = machine.core.r.slice();
    callState.settle();
    this.isLooping = true;
    machine.core.branchTo(this.loop + 1);
    yield* machine.execute();
    machine.core.r.set(registers);
  }

  /** Ends the loop before its next call of the hook, if there is now a task to free or to yield to. */
  look(): void {
    if (!this.isLooping || !this.hasWork) return;
    const { machine, kernel } = this.run;
    this.isLooping = false;
    this.quietPasses = 0;
    const stopWatching = machine.traps.watch(this.hook, () => {
      if (machine.cpu.context !== kernel.idle?.context) return;
      stopWatching();
      machine.core.branchTo(HOST_RETURN + 1);
    });
  }

  private get hasWork(): boolean {
    const { lists, settings } = this.run.kernel;
    return lists.terminating.length > 0 || (settings.idleShouldYield && lists.readyAt(0).length > 1);
  }
}
