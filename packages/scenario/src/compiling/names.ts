import { didYouMean } from '@rtos/core';
import type { CallDefinition } from '../calls/definition';
import type { FunctionTree, Prototype } from '../syntax/tree';
import { type CType, INT, UNSIGNED } from '../syntax/types';
import { CONSTANTS } from './constants';
import type { Slot, Term } from './instructions';

/** What lies outside a scenario's own text. */
export interface Surroundings {
  readonly findCall: (name: string) => CallDefinition | undefined;
  /** For suggestions. */
  readonly callNames: () => Iterable<string>;
  /** With a leading space. It takes the place of the hints on other libraries' calls. */
  readonly unknownCallHint?: string;
  readonly isInterrupt: (name: string) => boolean;
  /** The type of a variable that is not the scenario's own. */
  readonly findVariable?: (name: string) => CType | undefined;
  /** Of such a variable, or of a function. */
  readonly addressOf?: (name: string) => number | undefined;
  /** Of a function that the scenario replaces. */
  readonly prototypeOf?: (name: string) => Prototype | undefined;
  /** The parameters of functions that are called from outside. */
  readonly parameters: ReadonlyMap<string, readonly string[]>;
}

/** What any function may say about any other. So the text is compiled twice, and the first time only learns this. */
export class Usage {
  /** The undeclared names that are set, and so are globals. */
  readonly setNames = new Set<string>();
  readonly readNames = new Set<string>();
  /** By function: the names that it is given by the calls that it is passed to. */
  readonly parameters = new Map<string, Set<string>>();
  readonly functionsWithResult = new Set<string>();
  private readonly cycleHolders = new Set<string>();

  noteCyclesIn({ owner, name }: Pick<Slot, 'owner' | 'name'>): void {
    this.cycleHolders.add(`${owner} ${name}`);
  }

  /** Whether a variable is given a time with a unit, and so counts cycles. */
  holdsCycles({ owner, name }: Slot): boolean {
    return this.cycleHolders.has(`${owner} ${name}`);
  }
}

/** The names that every function can see. */
export class GlobalNames {
  readonly declared = new Map<string, Slot>();
  private readonly undeclared = new Map<string, Slot>();

  constructor(
    readonly functions: ReadonlyMap<string, FunctionTree>,
    readonly surroundings: Surroundings,
    readonly usage: Usage,
    readonly tickType: CType,
    private readonly macroNames: readonly string[],
  ) {}

  find(name: string): Term | undefined {
    const slot = this.declared.get(name) ?? this.undeclared.get(name) ?? this.addUndeclared(name);
    if (slot) return { kind: 'variable', slot, type: slot.type };
    const type = CONSTANTS.get(name)?.type;
    if (type) return { kind: 'constant', name, type: type === 'ticks' ? this.tickType : type };
    return this.surroundings.isInterrupt(name) ? { kind: 'interrupt', name, type: INT } : undefined;
  }

  hintFor(name: string, locals: Iterable<string>): string {
    if (this.functions.has(name)) return ' It is a function, and a number is needed here.';
    const { declared, usage, macroNames } = this;
    return didYouMean(name, [
      ...locals,
      ...declared.keys(),
      ...usage.setNames,
      ...macroNames,
      ...CONSTANTS.keys(),
    ]);
  }

  private addUndeclared(name: string): Slot | undefined {
    const type = this.surroundings.findVariable?.(name);
    if (type === undefined && !this.usage.setNames.has(name)) return undefined;
    const slot: Slot = { name, type: type ?? UNSIGNED, storage: type ? 'external' : 'implicit' };
    this.undeclared.set(name, slot);
    return slot;
  }
}
