import { DIRECTORY_ENTRIES, DIRECTORY_OFFSET, EXIT_TARGET } from '../layout';
import { Assembler, constant } from './assembler';
import { instantiate, TRANSLATION_TYPE } from './module';
import { CONTROL } from './opcodes';

/** Index 0 stands for none. */
export const MOST_TRANSLATIONS = 0x1000;

/** An entry is a branch's target, with its Thumb bit, and the index of the translation that begins there. */
const slotOf = (target: number): number => target & (2 * DIRECTORY_ENTRIES - 2);

function assemble(): Assembler {
  const code = new Assembler();
  const [cyclesLeft, index] = [code.newLocal(), code.newLocal()];
  const again = {};
  code.loop(again, () => {
    code.push(cyclesLeft);
    code.push(index);
    code.bytes.push(CONTROL.call_indirect, TRANSLATION_TYPE, 0);
    code.popInto(cyclesLeft);
    const target = code.load('i32.load', 4 * EXIT_TARGET);
    const entry = code.op('i32.shl', code.op('i32.and', target, constant(slotOf(-1))), constant(2));
    code.assign(index, code.load('i32.load', DIRECTORY_OFFSET + 4, entry));
    code.when(code.op('i32.eq', code.load('i32.load', DIRECTORY_OFFSET, entry), target), () =>
      code.branch(again, index),
    );
  });
  code.push(cyclesLeft);
  return code;
}

/** Goes from one translation to the next without leaving WebAssembly, for as long as it finds one. */
export class Dispatcher {
  /** Begins with the translation at `index`, and gives the cycles that are left. */
  readonly run: (cyclesLeft: number, index: number) => number;

  private readonly table = new WebAssembly.Table({ element: 'anyfunc', initial: MOST_TRANSLATIONS });
  private readonly directory: Int32Array;

  constructor(memory: WebAssembly.Memory) {
    this.directory = new Int32Array(memory.buffer, DIRECTORY_OFFSET, 2 * DIRECTORY_ENTRIES);
    this.run = instantiate(assemble(), 2, { memory, table: this.table });
  }

  install(index: number, translation: (cyclesLeft: number) => number): void {
    this.table.set(index, translation);
  }

  /** Takes the place of any other address that shares the entry. That one is then reached by way of the runner. */
  list(address: number, index: number): void {
    this.directory[slotOf(address)] = address | 1;
    this.directory[slotOf(address) + 1] = index;
  }

  remove(address: number, index: number): void {
    if (this.directory[slotOf(address) + 1] === index) this.directory[slotOf(address) + 1] = 0;
    this.table.set(index, null);
  }
}
