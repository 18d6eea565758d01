import { type FaultCode, isFault } from '@rtos/core';

/** `test` from vitest, or from any runner whose tests fail by throwing. */
export type TestFunction = (name: string, body: () => void) => unknown;

/** Checks, each under the words of what it guarantees. */
export type Guarantees<Rig> = Readonly<Record<string, (rig: Rig) => void>>;

class Breach extends Error {}

/** `otherwise` says what happened instead. */
export function ensure(holds: unknown, otherwise: string): asserts holds {
  if (!holds) throw new Breach(otherwise);
}

/** For plain data. */
export function ensureSame(what: string, actual: unknown, expected: unknown): void {
  const [got, wanted] = [JSON.stringify(actual), JSON.stringify(expected)];
  ensure(got === wanted, `${what} should be ${wanted}, but is ${got}.`);
}

export function ensureFault(what: string, action: () => unknown, code?: FaultCode): void {
  try {
    action();
  } catch (error) {
    ensure(isFault(error), `${what} threw ${String(error)}, which is not a Fault.`);
    if (code) ensureSame(`The code of the fault for ${what}`, error.code, code);
    return;
  }
  throw new Breach(`${what} threw no Fault.`);
}

/** Adds one test for each guarantee, which tries it on each rig. */
export function addTests<Rig>(
  test: TestFunction,
  plugIn: string,
  guarantees: Guarantees<Rig>,
  rigs: readonly { readonly setting?: string; make(): Rig }[],
): void {
  for (const [guarantee, check] of Object.entries(guarantees)) {
    test(`${plugIn}: ${guarantee}`, () => {
      for (const { setting, make } of rigs) {
        try {
          check(make());
        } catch (cause) {
          const how = cause instanceof Breach ? cause.message : `It threw ${String(cause)}`;
          const where = setting ? ` (${setting})` : '';
          throw new Error(`${plugIn} breaks the guarantee that ${guarantee}${where}. ${how}`, { cause });
        }
      }
    });
  }
}
