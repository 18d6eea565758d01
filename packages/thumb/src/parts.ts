import type { Memory } from '@rtos/memory';
import { Banks } from './banks';
import { type CoreDescription, featuresOf, timingOf } from './description';
import { DataPath } from './interpret/data-path';
import { Fpu } from './interpret/fpu';
import { Interpreter } from './interpret/interpreter';
import { Sites } from './interpret/sites';
import { Observers } from './observers';
import { State } from './state';
import type { SystemRegisters } from './system-registers';
import { Watches } from './watches';

/** All that a core needs to interpret. What makes it fast is built on these. */
export class Parts {
  readonly observers: Observers = new Observers();
  readonly banks: Banks;
  readonly state: State;
  readonly sites: Sites;
  readonly watches: Watches;
  readonly data: DataPath;
  readonly fpu: Fpu;
  readonly interpreter: Interpreter;

  constructor(memory: Memory, description: CoreDescription, system: SystemRegisters) {
    const features = featuresOf(description);
    this.banks = new Banks(memory);
    this.state = new State(this.banks.wasm.buffer, features, system);
    this.sites = new Sites(this.banks, features, timingOf(description));
    this.watches = new Watches(this.banks);
    this.data = new DataPath(memory, this.banks, this.state, this.sites, this.watches);
    this.fpu = new Fpu(this.state, this.data);
    this.interpreter = new Interpreter(this.state, this.data, this.fpu, this.observers);
  }
}
