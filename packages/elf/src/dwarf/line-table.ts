import { type AddressRange, RangeIndex } from '../ranges';
import type { Reader } from '../reader';
import { type DebugSections, nextPart } from './debug-sections';
import { type LineHeader, readLineHeader } from './line-header';

export interface SourceLine {
  /** The path as it was compiled, with `/` between its parts. */
  readonly file: string;
  readonly line: number;
}

/** Instructions that come from one line. It is empty where a statement left no instruction of its own. */
export interface LineRange extends AddressRange, SourceLine {
  /** From 1, or 0 if the compiler did not say. */
  readonly column: number;
  /** Whether a statement starts here, which makes it a place for a breakpoint. */
  readonly isStatement: boolean;
}

const LNS = {
  extended: 0,
  copy: 1,
  advance_pc: 2,
  advance_line: 3,
  set_file: 4,
  set_column: 5,
  negate_stmt: 6,
  const_add_pc: 8,
  fixed_advance_pc: 9,
} as const;
const LNE = { end_sequence: 1, set_address: 2 } as const;

/** One unit's part of `.debug_line`. Its rows are decoded only when an address is asked about. */
export class LineTable {
  readonly header: LineHeader;
  readonly #program: Reader;
  #ranges?: LineRange[];
  #index?: RangeIndex<LineRange>;

  constructor(
    private readonly sections: DebugSections,
    offset: number,
    directory: string,
  ) {
    this.#program = nextPart(sections.reader('line', offset));
    this.header = readLineHeader(this.#program, sections, directory);
  }

  get ranges(): readonly LineRange[] {
    if (this.#ranges) return this.#ranges;
    const ranges: LineRange[] = (this.#ranges = []);
    this.sections.attempt('line', () => {
      while (!this.#program.atEnd) for (const range of this.#readSequence()) ranges.push(range);
    });
    return ranges;
  }

  at(address: number): LineRange | undefined {
    return (this.#index ??= new RangeIndex(this.ranges)).at(address);
  }

  #readSequence(): LineRange[] {
    const program = this.#program;
    const { instructionBytes, lineBase, lineRange, opcodeBase, operandCounts, fileName } = this.header;
    let [address, file, line, column, isStatement] = [0, 1, 1, 0, this.header.startsAsStatement];
    const rows: { -readonly [Key in keyof LineRange]: LineRange[Key] }[] = [];
    const addRow = (): void => {
      this.sections.countRecord();
      const previous = rows.at(-1);
      if (previous) previous.end = address;
      rows.push({ start: address, end: address, file: fileName(file) ?? '', line, column, isStatement });
    };
    const advanceFor = (opcode: number): number =>
      Math.floor((opcode - opcodeBase) / lineRange) * instructionBytes;

    while (!program.atEnd) {
      const opcode = program.u8();
      if (opcode >= opcodeBase) {
        address += advanceFor(opcode);
        line += lineBase + ((opcode - opcodeBase) % lineRange);
        addRow();
      } else if (opcode === LNS.extended) {
        this.sections.countRecord();
        const operation = program.part(program.uleb());
        const kind = operation.atEnd ? 0 : operation.u8();
        if (kind === LNE.set_address) address = operation.u32();
        if (kind !== LNE.end_sequence) continue;
        addRow();
        rows.pop();
        const linked = this.sections.isLinked({ start: rows[0]?.start ?? address, end: address });
        // Line 0 marks code that belongs to no line.
        return linked ? rows.filter((row) => row.line > 0 && row.file !== '') : [];
      } else if (opcode === LNS.copy) addRow();
      else if (opcode === LNS.advance_pc) address += program.uleb() * instructionBytes;
      else if (opcode === LNS.advance_line) line += program.sleb();
      else if (opcode === LNS.set_file) file = program.uleb();
      else if (opcode === LNS.set_column) column = program.uleb();
      else if (opcode === LNS.negate_stmt) isStatement = !isStatement;
      else if (opcode === LNS.const_add_pc) address += advanceFor(255);
      else if (opcode === LNS.fixed_advance_pc) address += program.u16();
      else for (let left = operandCounts[opcode - 1] ?? 0; left > 0; left--) program.uleb();
    }
    return [];
  }
}
