import { appendUnsigned, type Assembler } from './assembler';
import { TYPES } from './opcodes';

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTIONS = { type: 1, import: 2, function: 3, export: 7, code: 10 };
const KINDS = { function: 0, table: 1, memory: 2 };
const [FUNCTION_TYPE, FUNCTION_REFERENCE] = [0x60, 0x70];
const ANY_SIZE = [0, 0];

/** The type of every translation, from the cycles that are left to the cycles that are left. */
export const TRANSLATION_TYPE = 0;

function sized(bytes: readonly number[]): number[] {
  const size: number[] = [];
  appendUnsigned(size, bytes.length);
  return size.concat(bytes);
}

const name = (text: string): number[] => sized([...text].map((letter) => letter.charCodeAt(0)));
const section = (id: number, items: readonly number[][]): number[] =>
  [id].concat(sized([items.length].concat(...items)));
const functionType = (parameters: number): number[] => [
  FUNCTION_TYPE,
  ...sized(Array(parameters).fill(TYPES.i32)),
  1,
  TYPES.i32,
];

export interface Imports {
  readonly memory: WebAssembly.Memory;
  readonly table?: WebAssembly.Table;
}

/** Makes a module of one function, from one or two integers to an integer. */
export function instantiate(
  code: Assembler,
  parameters: 1 | 2,
  imports: Imports,
): (...values: number[]) => number {
  const imported = [[...name('core'), ...name('memory'), KINDS.memory, ...ANY_SIZE]];
  if (imports.table)
    imported.push([...name('core'), ...name('table'), KINDS.table, FUNCTION_REFERENCE, ...ANY_SIZE]);
  const bytes = HEADER.concat(
    section(SECTIONS.type, [functionType(1), functionType(2)]),
    section(SECTIONS.import, imported),
    section(SECTIONS.function, [[parameters - 1]]),
    section(SECTIONS.export, [[...name('run'), KINDS.function, 0]]),
    section(SECTIONS.code, [sized(code.finish(parameters))]),
  );
  const instance = new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(bytes)), {
    core: { ...imports },
  });
  return instance.exports.run as (...values: number[]) => number;
}
