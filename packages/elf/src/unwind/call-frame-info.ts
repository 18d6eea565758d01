import { type DebugSections, nextPart } from '../dwarf/debug-sections';
import { remember } from '../group';
import { type AddressRange, RangeIndex } from '../ranges';
import { Malformed, Reader } from '../reader';
import { type FrameLayout, PC, type SavedIn, SP } from './frame';

/** A common information entry. */
interface Cie {
  readonly codeAlignment: number;
  readonly dataAlignment: number;
  readonly instructions: Uint8Array;
}

/** A frame description entry. */
interface Fde extends AddressRange {
  readonly cieOffset: number;
  readonly instructions: Uint8Array;
}

interface Row extends FrameLayout {
  cfaRegister: number;
  cfaOffset: number;
  readonly saved: Map<number, SavedIn>;
}

const CIE_ID = 0xffff_ffff;
const CFA = {
  nop: 0x00,
  set_loc: 0x01,
  advance_loc1: 0x02,
  advance_loc2: 0x03,
  advance_loc4: 0x04,
  offset_extended: 0x05,
  restore_extended: 0x06,
  undefined: 0x07,
  same_value: 0x08,
  register: 0x09,
  remember_state: 0x0a,
  restore_state: 0x0b,
  def_cfa: 0x0c,
  def_cfa_register: 0x0d,
  def_cfa_offset: 0x0e,
  offset_extended_sf: 0x11,
  def_cfa_sf: 0x12,
  def_cfa_offset_sf: 0x13,
  GNU_args_size: 0x2e,
  // These three hold their first operand in their low six bits.
  advance_loc: 0x40,
  offset: 0x80,
  restore: 0xc0,
} as const;

/** `.debug_frame`. */
export class CallFrameInfo {
  readonly #entries: RangeIndex<Fde>;
  readonly #cies = new Map<number, Cie | undefined>();

  constructor(private readonly sections: DebugSections) {
    const entries: Fde[] = [];
    sections.attempt('frame', () => {
      for (const section = sections.reader('frame'); !section.atEnd;) {
        sections.countRecord();
        const part = nextPart(section);
        const cieOffset = part.atEnd ? CIE_ID : part.u32();
        if (cieOffset === CIE_ID) continue;
        const start = (part.u32() & ~1) >>> 0;
        const end = start + part.u32();
        entries.push({ start, end, cieOffset, instructions: part.bytes.subarray(part.offset) });
      }
    });
    this.#entries = new RangeIndex(entries.filter((entry) => sections.isLinked(entry)));
  }

  layoutAt(address: number): FrameLayout | undefined {
    const fde = this.#entries.at(address);
    if (!fde) return undefined;
    return this.sections.attempt('frame', () => {
      const cie = remember(this.#cies, fde.cieOffset, () => this.#readCie(fde.cieOffset));
      const blank = { cfaRegister: SP, cfaOffset: 0, saved: new Map() };
      const initial = cie && run(cie, cie.instructions, blank, 0, Infinity);
      return initial && run(cie, fde.instructions, initial, fde.start, address);
    });
  }

  #readCie(offset: number): Cie | undefined {
    const part = nextPart(this.sections.reader('frame', offset));
    if (part.u32() !== CIE_ID) throw new Malformed('an entry has lost its common part');
    const [version, augmentation] = [part.u8(), part.string()];
    // Keil's "armcc+" only says that the entry keeps to the standard.
    if (augmentation !== '' && augmentation !== 'armcc+') return undefined;
    if (version >= 4) part.skip(2);
    const [codeAlignment, dataAlignment] = [part.uleb(), part.sleb(), part.uleb()];
    return { codeAlignment, dataAlignment, instructions: part.bytes.subarray(part.offset) };
  }
}

/** The row in force at `address`. Undefined if it needs an expression, which compilers for Cortex-M do not emit. */
function run(
  cie: Cie,
  instructions: Uint8Array,
  initial: Row,
  start: number,
  address: number,
): Row | undefined {
  const reader = new Reader(instructions);
  const remembered: Row[] = [];
  let row = copyOf(initial);
  const save = (register: number, place: SavedIn | undefined): void => {
    if (place && register <= PC) row.saved.set(register, place);
    else row.saved.delete(register);
  };
  const restore = (register: number): void => save(register, initial.saved.get(register));

  for (let location = start; !reader.atEnd && location <= address;) {
    const byte = reader.u8();
    const [opcode, operand] = [byte & 0xc0 || byte, byte & 0x3f];
    if (opcode === CFA.advance_loc) location += operand * cie.codeAlignment;
    else if (opcode === CFA.advance_loc1) location += reader.u8() * cie.codeAlignment;
    else if (opcode === CFA.advance_loc2) location += reader.u16() * cie.codeAlignment;
    else if (opcode === CFA.advance_loc4) location += reader.u32() * cie.codeAlignment;
    else if (opcode === CFA.set_loc) location = reader.u32();
    else if (opcode === CFA.offset) save(operand, { offset: reader.uleb() * cie.dataAlignment });
    else if (opcode === CFA.offset_extended)
      save(reader.uleb(), { offset: reader.uleb() * cie.dataAlignment });
    else if (opcode === CFA.offset_extended_sf)
      save(reader.uleb(), { offset: reader.sleb() * cie.dataAlignment });
    else if (opcode === CFA.register) save(reader.uleb(), { register: reader.uleb() });
    else if (opcode === CFA.undefined) save(reader.uleb(), 'lost');
    else if (opcode === CFA.same_value) save(reader.uleb(), undefined);
    else if (opcode === CFA.restore) restore(operand);
    else if (opcode === CFA.restore_extended) restore(reader.uleb());
    else if (opcode === CFA.remember_state && remembered.length < MOST_REMEMBERED)
      remembered.push(copyOf(row));
    else if (opcode === CFA.restore_state) row = remembered.pop() ?? row;
    else if (opcode === CFA.def_cfa) [row.cfaRegister, row.cfaOffset] = [reader.uleb(), reader.uleb()];
    else if (opcode === CFA.def_cfa_sf)
      [row.cfaRegister, row.cfaOffset] = [reader.uleb(), reader.sleb() * cie.dataAlignment];
    else if (opcode === CFA.def_cfa_register) row.cfaRegister = reader.uleb();
    else if (opcode === CFA.def_cfa_offset) row.cfaOffset = reader.uleb();
    else if (opcode === CFA.def_cfa_offset_sf) row.cfaOffset = reader.sleb() * cie.dataAlignment;
    else if (opcode === CFA.GNU_args_size) reader.uleb();
    else if (opcode !== CFA.nop) return undefined;
  }
  return row;
}

const MOST_REMEMBERED = 1024;

function copyOf(row: Row): Row {
  return { ...row, saved: new Map(row.saved) };
}
