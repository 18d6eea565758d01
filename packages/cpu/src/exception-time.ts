import type { Costs, Cycles, Handler, Operation, Processor, Steps } from '@rtos/core';

/** What going straight from one handler into the next takes, in place of a return and an entry. */
const TAIL_CHAIN_CYCLES: Cycles = 6;

interface Spender {
  readonly costs: Costs;
  readonly processor: Processor;
  spend(cycles: Cycles): boolean;
}

/**
 * The time that entering and leaving handlers takes. A design's own costs are for devices and the tick. Measured ones
 * are the hardware's, so the switch pays them too, and a tail chain pays less.
 */
export class ExceptionTime {
  private isChaining: boolean = false;

  constructor(
    private readonly cpu: Spender,
    private readonly isMeasured: boolean,
  ) {}

  run(handler: Handler): Operation<unknown> | undefined {
    const { role } = handler;
    const pays = role === 'device' || role === 'tick' || (role === 'switch' && this.isMeasured);
    return pays ? this.runPaying(handler) : handler.run();
  }

  private *runPaying(handler: Handler): Steps {
    const { cpu } = this;
    const { interruptEntry, interruptExit } = cpu.costs;
    const entryCycles = this.isChaining ? Math.min(TAIL_CHAIN_CYCLES, interruptEntry) : interruptEntry;
    this.isChaining = false;
    if (cpu.spend(entryCycles)) yield;
    yield* handler.run() ?? [];
    if (cpu.spend(0)) yield;
    this.isChaining = this.isMeasured && cpu.processor.willTailChain === true;
    if (!this.isChaining && cpu.spend(interruptExit)) yield;
  }
}
