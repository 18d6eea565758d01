// Where a function's arguments and result are, by the AAPCS. With no debug information, each is one word.
import type { Address } from '@rtos/core';
import type { DataType } from '@rtos/elf';
import type { Machine } from '../machine/machine';

const UNKNOWN_ARGUMENTS = 8;

export interface Convention {
  /** At the function's entry. A structure or a union is given as its first word. */
  readArguments(): number[];
  /** Returns to the caller. */
  finish(result: number): void;
}

export function conventionOf(machine: Machine, entry: Address): Convention {
  const { core, elf } = machine;
  const description = elf.debug.functionAt(entry);
  const { returns } = description ?? {};
  const isInFpu = (type: DataType | undefined): boolean =>
    type?.kind === 'float' && elf.attributes.hardFloatAbi;
  let word = returns && ['struct', 'union'].includes(returns.kind) && returns.sizeBytes > 4 ? 1 : 0;
  const takenSingles: boolean[] = [];

  const readerOf = (type: DataType): (() => number) => {
    const words = Math.ceil(type.sizeBytes / 4) || 1;
    if (isInFpu(type)) {
      let single = 0;
      while (takenSingles[single] || takenSingles[single + words - 1]) single += words;
      takenSingles[single] = takenSingles[single + words - 1] = true;
      return () => decode(type, core.s[single] ?? 0, core.s[single + 1] ?? 0);
    }
    if (words === 2 && type.members === undefined) word += word % 2;
    const first = word;
    word += words;
    return () => decode(type, machine.argument(first), machine.argument(first + 1));
  };
  const readers =
    description?.parameters.map(({ type }) => readerOf(type)) ??
    Array.from({ length: UNKNOWN_ARGUMENTS }, (_, index) => () => machine.argument(index));

  return {
    readArguments: () => readers.map((read) => read()),
    finish(result) {
      (isInFpu(returns) ? core.s : core.r).set(encode(returns, result));
      machine.returnToCaller();
    },
  };
}

/** The number that one or two words hold. */
export function decode({ kind, sizeBytes, signed }: DataType, low: number, high: number): number {
  const { buffer } = Uint32Array.of(low, high);
  if (kind === 'float') return new (sizeBytes === 4 ? Float32Array : Float64Array)(buffer)[0] as number;
  if (kind === 'integer' && sizeBytes === 8)
    return Number(new (signed ? BigInt64Array : BigUint64Array)(buffer)[0]);
  const spare = 32 - 8 * Math.min(4, sizeBytes || 4);
  return signed ? (low << spare) >> spare : (low << spare) >>> spare;
}

export function encode(type: DataType | undefined, value: number): Uint32Array {
  if (type?.kind === 'float')
    return new Uint32Array((type.sizeBytes === 4 ? Float32Array : Float64Array).of(value).buffer);
  if (type?.kind === 'boolean') return Uint32Array.of(value ? 1 : 0);
  if (type?.kind === 'integer' && type.sizeBytes === 8)
    return Uint32Array.of(value, Math.floor(value / 2 ** 32));
  return Uint32Array.of(type ? decode(type, value, 0) : value);
}
