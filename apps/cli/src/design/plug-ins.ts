import { existsSync } from 'node:fs';
import { didYouMean, type HeapScheme, InputError, type Port } from '@rtos/core';
import { builtInPort, type HeapNumber, PORT_NAMES } from '@rtos/scenario';
import { isHeapScheme, isPort } from '@rtos/system';

export async function choosePort(name: string): Promise<Port> {
  if (PORT_NAMES.includes(name)) return builtInPort(name);
  return importPlugIn(
    'port',
    name,
    isPort,
    didYouMean(name, PORT_NAMES) || ` The built-in ones are ${PORT_NAMES.join(', ')}.`,
  );
}

export async function chooseHeap(name: string): Promise<HeapNumber | HeapScheme> {
  const number = /^(?:@rtos\/)?(?:heap[-_]?)?([1-5])$/.exec(name)?.[1];
  return number
    ? (Number(number) as HeapNumber)
    : importPlugIn('heap', name, isHeapScheme, ' The built-in ones are 1 to 5.');
}

/** A module offers a plug-in as its default export or its only one: the plug-in itself, or a function that makes it. */
async function importPlugIn<PlugIn>(
  kind: string,
  name: string,
  isPlugIn: (value: unknown) => value is PlugIn,
  hint: string,
): Promise<PlugIn> {
  const { importFile, importPackage, refusingErrors } = await import('./modules');
  const isPath = /^(\.|\/|[a-z]:)/i.test(name) || existsSync(name);
  const exports = isPath ? await importFile(name) : await importPackage(name);
  if (exports === undefined)
    throw new InputError(`There is no ${kind}, file or installed package "${name}".${hint}`);

  const isFactory = (value: unknown): value is () => unknown =>
    typeof value === 'function' && !String(value).startsWith('class');
  const candidates =
    exports.default === undefined
      ? Object.values(exports).filter((value) => isPlugIn(value) || isFactory(value))
      : [exports.default];
  const [only] = candidates;
  const plugIn = candidates.length === 1 && (isFactory(only) ? await refusingErrors(name, only) : only);
  if (isPlugIn(plugIn)) return plugIn;
  throw new InputError(
    `It offers no ${kind}. Its default export, or its only one, must be a ${kind} or a function that makes one.`,
    { file: name },
  );
}
