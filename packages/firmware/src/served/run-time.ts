import type { Steps } from '@rtos/core';
import type { Tcb } from '@rtos/scheduler';
import type { Machine } from '../machine/machine';
import type { ConfigMacros } from './config-macros';

/** `configGENERATE_RUN_TIME_STATS`: each task's time, on whatever counter the firmware gives the kernel. */
export class RunTime {
  /** What the counter read last. */
  total: number = 0;
  private switchedInAt: number = 0;
  private readonly byTask = new WeakMap<Tcb, number>();

  constructor(
    private readonly machine: Machine,
    private readonly macros: ConfigMacros,
  ) {}

  get isCounted(): boolean {
    return this.machine.cpu.settings.generateRunTimeStats;
  }

  *start(): Steps {
    const configure = this.macros.functionFor('portCONFIGURE_TIMER_FOR_RUN_TIME_STATS');
    if (configure !== undefined) yield* this.machine.call(configure);
  }

  *sample(): Steps {
    if (!this.isCounted) return;
    const { machine } = this;
    const counter = this.macros.symbolFor('portGET_RUN_TIME_COUNTER_VALUE');
    if (counter?.kind === 'function') this.total = yield* machine.call(counter.address);
    else if (counter) this.total = machine.memory.read(counter.address, counter.sizeBytes === 2 ? 2 : 4);
    else {
      this.total = machine.now >>> 0;
      machine.assume({
        kind: 'kernel',
        text: 'the run-time counter counts cycles, since its macro is not a plain function or variable',
      });
    }
  }

  /** As the kernel does, it drops a stretch in which the counter went back. */
  *chargeTo(task: Tcb): Steps {
    yield* this.sample();
    this.byTask.set(task, this.of(task, true));
    this.switchedInAt = this.total;
  }

  of(task: Tcb, isRunning: boolean): number {
    return (this.byTask.get(task) ?? 0) + (isRunning ? Math.max(0, this.total - this.switchedInAt) : 0);
  }
}
