import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { didYouMean, InputError, isInputError } from '@rtos/core';
import { userFrameOf } from '@rtos/cpu';
import { decodeText } from '@rtos/text';
import { createJiti, type Jiti } from 'jiti';
import { withFile } from '../files';
import { showDroppedResults } from './dropped-generators';
import { OWN_PACKAGES } from './own-packages';

type Exports = Record<string, unknown>;

/** Nothing is cached, so a file that has changed is read afresh. */
function createLoader(): Jiti {
  const virtualModules = Object.fromEntries(
    Object.entries(OWN_PACKAGES).map(([name, exports]) => [name, strictCopy(name, exports)]),
  );
  return createJiti(resolve('index.js'), {
    virtualModules,
    fsCache: false,
    moduleCache: false,
    interopDefault: false,
    transformOptions: { babel: { plugins: [showDroppedResults] } },
  });
}

/** The loader turns imports into look-ups, so a misspelt one would be undefined until much later. */
function strictCopy(packageName: string, exports: object): object {
  const missing = new Proxy(
    {},
    {
      get(_, name): undefined {
        if (typeof name === 'symbol' || ['default', 'then'].includes(name)) return undefined;
        const home = Object.entries(OWN_PACKAGES).find(([, other]) => name in other)?.[0];
        throw new InputError(
          `${packageName} has no export "${name}".${home ? ` It is in ${home}.` : didYouMean(name, Object.keys(exports))}`,
        );
      },
    },
  );
  return Object.setPrototypeOf({ ...exports, __esModule: true }, missing) as object;
}

export async function importFile(file: string): Promise<Exports> {
  const source = decodeText(withFile('read', file, () => readFileSync(file)));
  const options = { filename: resolve(file), async: true, forceTranspile: true };
  return refusingErrors(file, async () => (await createLoader().evalModule(source, options)) as Exports);
}

/** Undefined if it is not installed where the current folder can see it. */
export async function importPackage(name: string): Promise<Exports | undefined> {
  if (Object.hasOwn(OWN_PACKAGES, name)) return OWN_PACKAGES[name] as Exports;
  const loader = createLoader();
  if (!loader.esmResolve(name, { try: true })) return undefined;
  return refusingErrors(name, () => loader.import<Exports>(name));
}

/** Whatever a user's module throws as it loads is bad input. */
export async function refusingErrors<Result>(file: string, action: () => Result): Promise<Awaited<Result>> {
  // Node would end without a word, and with success.
  let giveUp = (): void => undefined;
  const abandoned = new Promise<never>((_, reject) => {
    giveUp = () => reject(new InputError('As it loads, it awaits a promise that nothing will settle.'));
  });
  process.once('beforeExit', giveUp);
  try {
    return await Promise.race([action(), abandoned]);
  } catch (error) {
    throw isInputError(error) && error.source ? error : refusal(file, error);
  } finally {
    process.off('beforeExit', giveUp);
  }
}

function refusal(file: string, error: unknown): InputError {
  const message = error instanceof Error ? error.message : String(error);
  const [, problem, place, line] = /^ParseError: (.*?)\s*\n (.+):(\d+):\d+/.exec(message) ?? [];
  if (place)
    return new InputError(`This is not valid code: ${problem?.replace(/\.$/, '')}.`, {
      file: place,
      line: Number(line),
    });

  const source = userFrameOf(error) ?? { file };
  const missing = /^Cannot find (?:module|package) '([^']+)'/.exec(message)?.[1];
  if (missing)
    return new InputError(
      `There is no module "${missing}" to import.${didYouMean(missing, Object.keys(OWN_PACKAGES))}`,
      source,
    );
  return new InputError(
    isInputError(error)
      ? message
      : `Loading it threw ${error instanceof Error ? `${error.name}: ` : ''}${message}`,
    source,
  );
}
