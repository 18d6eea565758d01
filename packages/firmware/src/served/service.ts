import type { Address, Operation, Steps } from '@rtos/core';
import type { Handle, QueryGuard } from '@rtos/scheduler';
import type { ServedRun } from './served-run';

/** What C gets in R0: a number, a truth value, a handle's address, or 0 for nothing. */
export type Answer = number | boolean | Handle | undefined | void;

/** Does the work of one C function. It is given the function's arguments as unsigned words. */
export type Service = (run: ServedRun, ...args: number[]) => Operation<Answer>;

/** By the names of the functions. */
export type Services = Readonly<Record<string, Service>>;

/** Leads from a C handle to what it stands for. */
export type Finder<Found> = (run: ServedRun, handle: Address) => Found;

/** A function that only reads from an object. */
export function getter<Found extends Handle>(
  guard: QueryGuard,
  find: Finder<Found>,
  read: (found: Found, run: ServedRun, argument: number) => Answer,
): Service {
  return (run, handle, argument) => {
    const found = find(run, handle);
    return run.query(guard, found, () => read(found, run, argument));
  };
}

/** A function that only reads from the kernel. */
export function kernelGetter(guard: QueryGuard, read: (run: ServedRun) => Answer): Service {
  return (run) => run.query(guard, undefined, () => read(run));
}

/** Makes a `FromISR` call. The kernel only ever sets the flag at `woken`, and never clears it. */
export function* fromISR<Result extends { readonly ok: boolean; readonly woke: boolean }>(
  run: ServedRun,
  woken: Address,
  call: Operation<Result>,
  answer: (result: Result) => Answer = ({ ok }) => ok,
): Steps<Answer> {
  const result = yield* call;
  if (result.woke) run.pointers.writeUnlessNull(woken, 1);
  return answer(result);
}

/** The `…GetStaticBuffers` functions, which write nothing for an object on the heap. */
export function staticBuffers<Found extends Handle>(
  find: Finder<Found>,
  storageOf?: (found: Found, run: ServedRun) => Address,
): Service {
  return (run, handle, first, second) => {
    const found = find(run, handle);
    return run.query('none', found, () => {
      if (found.isStatic && storageOf) run.pointers.writeUnlessNull(first, storageOf(found, run));
      if (found.isStatic) run.pointers.write(storageOf ? second : first, found.address);
      return found.isStatic;
    });
  };
}
