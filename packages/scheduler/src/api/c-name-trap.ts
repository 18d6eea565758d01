import { typeScriptNameOf } from '@rtos/core';
import { invalidArgument } from '../faults';

/**
 * The end of the prototype chain of `rtos`, which is reached only by a name that it lacks. JavaScript would say of
 * `yield* rtos.vTaskDelay(1)` only that something is not iterable.
 */
export const C_NAME_TRAP: object = new Proxy(
  {},
  {
    get(plain, name, receiver): unknown {
      const own = typeof name === 'string' ? typeScriptNameOf(name) : undefined;
      if (own === undefined) return Reflect.get(plain, name, receiver);
      throw invalidArgument(`rtos has no ${String(name)}, which is the name in C.`, `Write ${own}.`);
    },
  },
);
