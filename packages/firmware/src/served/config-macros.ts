import type { Address } from '@rtos/core';
import type { ElfFile, ElfSymbol } from '@rtos/elf';
import { KernelFile } from '../settings/kernel-file';

const MOST_EXPANSIONS = 8;
/** What SystemView and Tracealyzer have the kernel call at a switch. */
const TRACERS = ['SEGGER_SYSVIEW_OnTaskStartExec', 'prvTraceStoreTaskswitch', 'xTraceTaskSwitch'];
/** What STM32CubeMX calls them, for a file with no table of macros. */
const USUAL_NAMES: Readonly<Record<string, string>> = {
  portGET_RUN_TIME_COUNTER_VALUE: 'getRunTimeCounterValue',
  portCONFIGURE_TIMER_FOR_RUN_TIME_STATS: 'configureTimerForRunTimeStats',
};

/**
 * The macros that a configuration gives to the kernel. `rtos build` makes a function of each. In any other file they are
 * inside the kernel's own code, and can be followed only where they stand for one function or variable.
 */
export class ConfigMacros {
  private readonly symbols = new Map<string, ElfSymbol | undefined>();

  constructor(
    private readonly elf: ElfFile,
    private readonly holdsKernel: boolean,
  ) {}

  /** Whether a tracer is compiled into the file's own kernel. */
  get tracesKernel(): boolean {
    const isLinked = TRACERS.some((name) => this.elf.symbols.named(name));
    return (
      this.holdsKernel &&
      (isLinked || ['traceTASK_SWITCHED_IN', 'traceTASK_SWITCHED_OUT'].some((name) => this.bodyOf(name)))
    );
  }

  symbolFor(macro: string): ElfSymbol | undefined {
    if (!this.symbols.has(macro)) this.symbols.set(macro, this.elf.symbols.named(this.nameBehind(macro)));
    return this.symbols.get(macro);
  }

  functionFor(macro: string): Address | undefined {
    const symbol = this.symbolFor(macro);
    return symbol?.kind === 'function' ? symbol.address : undefined;
  }

  /** What the kernel's source saw. Undefined in a file that does not say. */
  bodyOf(macro: string): string | undefined {
    const unit = this.holdsKernel ? new KernelFile(this.elf).kernelUnit : undefined;
    return unit && this.elf.debug.macrosOf(unit).get(macro)?.body.trim();
  }

  private nameBehind(macro: string): string {
    if (!this.holdsKernel) return `rtos_${macro}`;
    if (!Object.hasOwn(USUAL_NAMES, macro)) return '';
    let name = macro;
    for (
      let count = 0, body = this.bodyOf(name);
      body !== undefined && count < MOST_EXPANSIONS;
      count++, body = this.bodyOf(name)
    )
      name = /^[\s(]*(?:\(\s*(?:unsigned long|\w+_t)\s*\))?[\s(]*(\w+)[\s();]*$/.exec(body)?.[1] ?? '';
    return name === macro ? (USUAL_NAMES[macro] as string) : name;
  }
}
