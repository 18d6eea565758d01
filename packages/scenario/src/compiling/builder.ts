import { didYouMean, type SourceLocation } from '@rtos/core';
import type { Unit } from '../calls/definition';
import { CodeError, type Place } from '../syntax/tokens';
import type { Expression } from '../syntax/tree';
import { type CType, UNSIGNED } from '../syntax/types';
import { CONSTANTS } from './constants';
import type { Effect, Instruction, Label, Slot, Term } from './instructions';
import type { GlobalNames } from './names';

export interface Reporter {
  /** `name` is there if the mistake is only that this name is unknown. */
  report(error: CodeError, name?: string): void;
  locate(place: Place): SourceLocation | undefined;
}

export const variable = (slot: Slot): Term => ({ kind: 'variable', slot, type: slot.type });

export function converted(operand: Term, type: CType): Term {
  const isSame =
    operand.type.bits === type.bits && operand.type.signed === type.signed && type.kind !== 'boolean';
  return isSame ? { ...operand, type } : { kind: 'cast', operand, type };
}

/** Gathers the instructions of one function, and knows the names in scope. */
export class Builder {
  readonly instructions: Instruction[] = [];
  loopDepth: number = 0;
  private readonly scopes: Map<string, Slot>[] = [new Map()];
  /** The parameters of a function with no prototype, which give way to a global of the same name. */
  private readonly givenNames = new Map<string, Slot>();

  constructor(
    readonly functionName: string,
    public place: Place,
    readonly globals: GlobalNames,
    private readonly reporter: Reporter,
    private readonly compileValue: (builder: Builder, expression: Expression, unit?: Unit) => Term,
  ) {}

  /** For calls, whose arguments are expressions and which are expressions themselves. */
  argument(expression: Expression, unit?: Unit): Term {
    return this.compileValue(this, expression, unit);
  }

  emit(effect: Effect, place: Place = this.place): void {
    this.instructions.push({
      ...effect,
      place,
      source: this.reporter.locate(place),
      repeats: this.loopDepth > 0,
    });
  }

  assign(target: Slot, value: Term): void {
    this.emit({ kind: 'assign', target, value });
  }

  label(): Label {
    return { index: -1 };
  }

  /** Puts a label in front of the next instruction. */
  put(label: Label): Label {
    label.index = this.instructions.length;
    return label;
  }

  temporary(type: CType, name: string = ''): Slot {
    return { name, type, storage: 'temporary' };
  }

  /** Keeps a term's present value. */
  hold(term: Term, name?: string): Slot {
    const slot = this.temporary(term.type, name);
    this.assign(slot, term);
    return slot;
  }

  inScope(action: () => void): void {
    this.scopes.push(new Map());
    action();
    this.scopes.pop();
  }

  declare(slot: Slot, scope: Map<string, Slot> = this.scopes.at(-1) as Map<string, Slot>): Slot {
    const { name } = slot;
    if (CONSTANTS.get(name)?.isReserved) this.complain(`${name} is a constant, and cannot be declared.`);
    else if (name !== '' && scope.has(name)) this.complain(`"${name}" is declared twice.`);
    scope.set(name, slot);
    return slot;
  }

  give(name: string): Slot {
    const slot: Slot = { name, type: UNSIGNED, storage: 'local', owner: this.functionName };
    this.givenNames.set(name, slot);
    return slot;
  }

  find(name: string): Term | undefined {
    const local = this.scopes.findLast((scope) => scope.has(name))?.get(name);
    const given = this.globals.usage.setNames.has(name) ? undefined : this.givenNames.get(name);
    const slot = local ?? given;
    return slot ? variable(slot) : this.globals.find(name);
  }

  /** The address of something outside the scenario, unless a variable of its own hides that. */
  addressOf(name: string): Term | undefined {
    const term = this.find(name);
    const isOwn = term?.kind === 'variable' && term.slot.storage !== 'external';
    const address = isOwn ? undefined : this.globals.surroundings.addressOf?.(name);
    return address === undefined ? undefined : { kind: 'number', value: BigInt(address), type: UNSIGNED };
  }

  read(name: string): Term {
    this.globals.usage.readNames.add(name);
    const term = this.find(name);
    if (term) return term;
    if (this.addressOf(name))
      throw this.mistake(
        `The firmware's "${name}" is not one number of up to 32 bits. &${name} gives its address.`,
      );
    const hint = this.globals.hintFor(name, [...this.localNames(), ...this.givenNames.keys()]);
    this.reporter.report(this.mistake(`The variable "${name}" is read, but never set.${hint}`), name);
    return { kind: 'number', value: 0n, type: UNSIGNED };
  }

  /** The variable to store in. To set an unknown name makes a global of it. */
  target(name: string): Slot {
    const { usage } = this.globals;
    if (!this.find(name) && this.addressOf(name)) this.read(name);
    const known = this.givenNames.has(name) ? undefined : this.find(name);
    if (known?.kind !== 'variable' && !CONSTANTS.get(name)?.isReserved) usage.setNames.add(name);
    const term = this.find(name);
    if (term?.kind !== 'variable' || term.slot.isConstant)
      throw this.mistake(`${name} is a constant, and cannot be set.`);
    if (term.slot.storage === 'implicit' && !usage.readNames.has(name)) this.checkSpelling(name);
    return term.slot;
  }

  mistake(message: string, place: Place = this.place): CodeError {
    return new CodeError(message, place);
  }

  /** Reports a mistake, and goes on. */
  complain(message: string): void {
    this.reporter.report(this.mistake(message));
  }

  /** Reports the mistake that `action` throws, if it does. */
  attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof CodeError)) throw error;
      this.reporter.report(error);
    }
  }

  /** A misspelt name would be a new global that nothing reads. */
  private checkSpelling(name: string): void {
    const hint = name.length > 3 && didYouMean(name, [...this.localNames(), ...this.globals.declared.keys()]);
    if (hint) this.complain(`"${name}" is set, but neither declared nor read.${hint}`);
  }

  private localNames(): string[] {
    return this.scopes.flatMap((scope) => [...scope.keys()]);
  }
}
