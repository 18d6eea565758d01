// A board names things as the firmware's source does. These throw an `InputError` for a name that the file lacks.
import { type Address, didYouMean, InputError } from '@rtos/core';
import type { Image } from '../image/image';
import { FIRST_DEVICE_EXCEPTION } from '../machine/architecture';

const MOST_LINES = 240;

export function functionNames({ elf }: Image): string[] {
  return elf.symbols.all.flatMap(({ kind, name }) => (kind === 'function' ? name : []));
}

/** Static functions of several files may share a name. */
export function findFunctions({ elf }: Image, name: string): Address[] {
  const symbols = elf.symbols.allNamed(name).filter(({ kind }) => kind === 'function');
  const addresses =
    symbols.length > 0
      ? symbols.map(({ address }) => address)
      : [elf.debug.functionNamed(name)?.address ?? []].flat();
  return [...new Set(addresses)];
}

export function functionsNamed(image: Image, name: string): Address[] {
  const addresses = findFunctions(image, name);
  if (addresses.length > 0) return addresses;
  const hint =
    didYouMean(name, functionNames(image)) ||
    ' It may be a macro, or have been inlined or left out as unused.';
  throw new InputError(`The firmware has no function "${name}".${hint}`);
}

/** The lines whose vector, at reset, is the function of this name. */
function linesOf(image: Image, name: string): number[] {
  const { vectorTable } = image.reset;
  const [address] = findFunctions(image, name);
  if (vectorTable === undefined || address === undefined) return [];
  const lines: number[] = [];
  for (let irq = 0; irq < MOST_LINES; irq++) {
    const bytes = image.elf.initialBytes(vectorTable + 4 * (FIRST_DEVICE_EXCEPTION + irq), 4);
    if (bytes && new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true) === address + 1)
      lines.push(irq);
  }
  return lines;
}

/** By a handler's name, or as `IRQ5`. */
export function findLine(image: Image, name: string): number | undefined {
  const number = /^IRQ(\d{1,3})$/.exec(name)?.[1];
  if (number !== undefined) return Number(number) < MOST_LINES ? Number(number) : undefined;
  const [irq, another] = linesOf(image, name);
  return another === undefined ? irq : undefined;
}

export function lineNamed(image: Image, name: string): number {
  const irq = findLine(image, name);
  if (irq !== undefined) return irq;
  if (linesOf(image, name).length > 1)
    throw new InputError(
      `"${name}" is the handler of several lines, as a default handler is. Name one line, as in IRQ5.`,
    );
  const handlers = functionNames(image).filter((each) => /irq|isr|handler/i.test(each) && each !== name);
  const hint = didYouMean(name, handlers) || didYouMean(`${name.replace(/_IRQn$/, '')}_IRQHandler`, handlers);
  throw new InputError(
    `No device's line in the vector table has the handler "${name}".${hint || ' A line may also be named by its number, as in IRQ5.'}`,
  );
}
