import { DIRECTORY_ENTRIES, DIRECTORY_OFFSET, EXIT_TARGET } from '../layout';
import { Assembler, constant } from './assembler';
import { ENTRY_CYCLES } from './graph';
import { type Compiled, instantiate } from './module';

const INDEX_BITS = 12;
/** Index 0 stands for none. */
export const MOST_TRANSLATIONS: number = 1 << INDEX_BITS;

/** One number names a translation and one of its entries. */
export const entryCode = (index: number, entry: number): number => index | (entry << INDEX_BITS);

/** A slot of the directory has two words: a branch's target, with its Thumb bit, and the code of the entry there. */
const slotOf = (target: number): number => target & (2 * DIRECTORY_ENTRIES - 2);

function assemble(): Assembler {
  const code = new Assembler();
  const [cyclesLeft, entry] = [code.newLocal(), code.newLocal()];
  const [again, done] = [{}, {}];
  code.block(done, () =>
    code.loop(again, () => {
      const index = code.op('i32.and', entry, constant(MOST_TRANSLATIONS - 1));
      code.assign(
        cyclesLeft,
        code.callIndirect(index, cyclesLeft, code.op('i32.shr_u', entry, constant(INDEX_BITS))),
      );
      const target = code.load('i32.load', 4 * EXIT_TARGET);
      const slot = code.op('i32.shl', code.op('i32.and', target, constant(slotOf(-1))), constant(2));
      code.branch(done, code.op('i32.ne', code.load('i32.load', DIRECTORY_OFFSET, slot), target));
      code.branch(done, code.op('i32.lt_s', cyclesLeft, constant(ENTRY_CYCLES)));
      code.assign(entry, code.load('i32.load', DIRECTORY_OFFSET + 4, slot));
      code.branch(again, entry);
    }),
  );
  code.push(cyclesLeft);
  return code;
}

/** Goes from one translation to the next without leaving WebAssembly, for as long as it finds one. */
export class Dispatcher {
  /** Takes the code of an entry. */
  readonly run: Compiled;

  private readonly table = new WebAssembly.Table({ element: 'anyfunc', initial: MOST_TRANSLATIONS });
  private readonly directory: Int32Array;

  constructor(memory: WebAssembly.Memory) {
    this.directory = new Int32Array(memory.buffer, DIRECTORY_OFFSET, 2 * DIRECTORY_ENTRIES).fill(0);
    this.run = instantiate(assemble(), { memory, table: this.table });
  }

  install(index: number, translation: Compiled | null): void {
    this.table.set(index, translation);
  }

  /** Takes the place of any other address that shares the slot. That one is then reached by way of the runner. */
  list(address: number, entry: number): void {
    this.directory[slotOf(address)] = address | 1;
    this.directory[slotOf(address) + 1] = entry;
  }

  unlist(address: number): void {
    this.directory[slotOf(address) + 1] = 0;
  }
}
