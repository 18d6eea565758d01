import type { Operation } from '@rtos/core';
import type { Objects } from '@rtos/c-api';
import { Variable } from './variable';

const UNUSED = new Variable('');

/**
 * Most statements make the very same call each time round, and an operation can be run again. This keeps it until one
 * of its inputs changes, or an object is created, which may give an old handle a new meaning.
 */
export class CallCache {
  private operation: Operation<unknown> | undefined = undefined;
  private creations: number = 0;
  private firstValue: number = 0;
  private secondValue: number = 0;
  private thirdValue: number = 0;

  constructor(
    private readonly objects: Objects,
    private readonly first: Variable = UNUSED,
    private readonly second: Variable = UNUSED,
    private readonly third: Variable = UNUSED,
  ) {}

  /** `start` must depend on nothing but the inputs. */
  get(start: () => Operation<unknown>): Operation<unknown> {
    const { operation, objects, first, second, third } = this;
    const isSame =
      first.value === this.firstValue && second.value === this.secondValue && third.value === this.thirdValue;
    if (operation !== undefined && isSame && objects.creations === this.creations) return operation;
    this.creations = objects.creations;
    this.firstValue = first.value;
    this.secondValue = second.value;
    this.thirdValue = third.value;
    return (this.operation = start());
  }
}
