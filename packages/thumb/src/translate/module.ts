import type { Assembler } from './assembler';
import { Bytes } from './bytes';
import { TYPES } from './opcodes';

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTIONS = { type: 1, import: 2, function: 3, export: 7, code: 10 };
const KINDS = { function: 0, table: 1, memory: 2 };
const [FUNCTION_TYPE, FUNCTION_REFERENCE] = [0x60, 0x70];
const ANY_SIZE = [0, 0];

/** The one type of function that there is. It gives the cycles that are then left. */
export type Compiled = (cyclesLeft: number, entry: number) => number;

export interface Imports {
  readonly memory: WebAssembly.Memory;
  readonly table?: WebAssembly.Table;
}

const name = (text: string): number[] => [text.length, ...[...text].map((letter) => letter.charCodeAt(0))];

/** Makes a module of one function. */
export function instantiate(code: Assembler, imports: Imports): Compiled {
  const imported = [[...name('core'), ...name('memory'), KINDS.memory, ...ANY_SIZE]];
  if (imports.table)
    imported.push([...name('core'), ...name('table'), KINDS.table, FUNCTION_REFERENCE, ...ANY_SIZE]);
  const bytes = new Bytes().append(HEADER);
  // Each section begins with the number of its items.
  bytes.byte(SECTIONS.type).sized([1, FUNCTION_TYPE, 2, TYPES.i32, TYPES.i32, 1, TYPES.i32]);
  bytes.byte(SECTIONS.import).sized([imported.length, ...imported.flat()]);
  bytes.byte(SECTIONS.function).sized([1, 0]);
  bytes.byte(SECTIONS.export).sized([1, ...name('run'), KINDS.function, 0]);
  bytes.byte(SECTIONS.code).sized(new Bytes().byte(1).sized(code.finish(2).written).written);
  const instance = new WebAssembly.Instance(new WebAssembly.Module(bytes.written), { core: { ...imports } });
  return instance.exports.run as Compiled;
}
