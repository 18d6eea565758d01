import { cyclesIn } from '@rtos/core';
import type { Rtos } from '@rtos/system';
import { CONSTANTS } from '../compiling/constants';
import type { Operand, Slot, Term } from '../compiling/instructions';
import { isWide } from '../syntax/types';
import { conversionTo, lowWord, operatorFor, type Value } from './arithmetic';
import { Variable } from './variable';

/** What the functions of one run share. */
export interface Globals {
  readonly rtos: Rtos;
  globalFor(slot: Slot): Variable;
  lineOf(interrupt: string): number;
}

/** The variables of one run of a function, and its calculations on them. */
export class Frame {
  /** How many calls of the scenario's own functions are under it. */
  depth: number = 0;
  private readonly locals = new Map<Slot, Variable>();

  constructor(private readonly globals: Globals) {}

  variableFor(slot: Slot): Variable {
    if (slot.storage !== 'local' && slot.storage !== 'temporary') return this.globals.globalFor(slot);
    const variable = this.locals.get(slot) ?? new Variable(slot.name, 0, slot.type);
    this.locals.set(slot, variable);
    return variable;
  }

  argumentFor(operand: Operand): Variable {
    if (operand.kind === 'text') return new Variable(operand.text);
    if (operand.kind === 'fixed')
      return new Variable(operand.name, lowWord(this.calculation(operand.term)()));
    return this.variableFor(operand.slot);
  }

  /** Converts a value to the variable's type, and stores it. */
  storeIn(slot: Slot): (value: Value) => void {
    const variable = this.variableFor(slot);
    const convert = conversionTo(slot.type);
    if (!isWide(slot.type)) return (value) => void (variable.value = lowWord(convert(value)));
    return (value) => void (variable.value = lowWord((variable.wide = convert(value) as bigint)));
  }

  calculation(term: Term): () => Value {
    const { rtos } = this.globals;
    const convert = conversionTo(term.type);
    const fixed = (value: Value): (() => Value) => {
      const result = convert(value);
      return () => result;
    };
    switch (term.kind) {
      case 'number':
        return fixed(term.value);
      case 'constant':
        return fixed(CONSTANTS.get(term.name)?.value(rtos.settings) ?? 0);
      case 'interrupt':
        return fixed(this.globals.lineOf(term.name));
      case 'time':
        return term.unit === 'cycles'
          ? fixed(cyclesIn(term.text, rtos.settings))
          : () => rtos.kernel.ticksIn(term.text);
      case 'variable': {
        const variable = this.variableFor(term.slot);
        return isWide(term.type) ? () => convert(variable.wide) : () => convert(variable.value);
      }
      case 'cast': {
        const operand = this.calculation(term.operand);
        return () => convert(operand());
      }
      case 'binary': {
        const operate = operatorFor(term.operator, term.left.type);
        const left = this.calculation(term.left);
        const right =
          term.operator === '/' || term.operator === '%'
            ? this.divisor(term.right)
            : this.calculation(term.right);
        return () => convert(operate(left(), right()));
      }
    }
  }

  private divisor(term: Term): () => Value {
    const divisor = this.calculation(term);
    const { rtos } = this.globals;
    const isTickPeriod = term.kind === 'constant' && term.name.startsWith('portTICK_');
    return () => {
      const value = divisor();
      if (value) return value;
      rtos.kernel.cpu.warn('divide-by-zero', {
        message: `It divided by ${isTickPeriod ? `${term.name}, which is 0 at more than 1000 ticks a second` : 'zero'}. A Cortex-M gives 0 for that, unless it is set to trap.`,
        fix: isTickPeriod ? 'Use pdMS_TO_TICKS.' : 'Test the divisor first.',
      });
      return value;
    };
  }
}
