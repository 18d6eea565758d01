import type { DebugSections } from '../dwarf/debug-sections';
import type { WordReader } from '../dwarf/expression';
import { remember } from '../group';
import type { SymbolTable } from '../symbols';
import { CallFrameInfo } from './call-frame-info';
import { addressOf, type Frame, type FrameLayout, LR, PC, SP, type Unwound } from './frame';
import { layoutFromStart, layoutInEpilogue } from './read-code';
import type { CodeReader } from './stack-instructions';

const LOWEST_EXC_RETURN = 0xf000_0000;

interface FoundLayout extends FrameLayout {
  readonly guessed: boolean;
}

export class Unwinder {
  #info?: CallFrameInfo;
  readonly #layouts = new Map<number, FoundLayout | undefined>();

  constructor(
    private readonly sections: DebugSections,
    private readonly symbols: SymbolTable,
    private readonly code: CodeReader,
  ) {}

  cfaOf(frame: Frame): number | undefined {
    const layout = this.#layoutOf(frame);
    const base = layout && frame.registers[layout.cfaRegister];
    return layout && base !== undefined ? (base + layout.cfaOffset) >>> 0 : undefined;
  }

  unwind(frame: Frame, readWord: WordReader): Unwound | undefined {
    const [layout, cfa] = [this.#layoutOf(frame), this.cfaOf(frame)];
    if (!layout || cfa === undefined) return undefined;
    const frameBytes = cfa - ((frame.registers[SP] ?? 0) >>> 0);
    // A function that made a call without saving LR never meant to return.
    if (frameBytes < 0 || (frame.isCaller && (frameBytes === 0 || !layout.saved.has(LR)))) return undefined;

    const registers = Uint32Array.from({ length: 16 }, (_, number) => frame.registers[number] ?? 0);
    for (const [number, place] of layout.saved) {
      const value =
        place === 'lost'
          ? undefined
          : 'offset' in place
            ? readWord((cfa + place.offset) >>> 0)
            : frame.registers[place.register];
      if (value !== undefined) registers[number] = value;
      else if (number === LR) return undefined;
    }
    const returnAddress = registers[LR] ?? 0;
    registers[SP] = cfa;
    registers[PC] = returnAddress >= LOWEST_EXC_RETURN ? returnAddress : returnAddress & ~1;
    return { caller: { registers, isCaller: true }, cfa, frameBytes, guessed: layout.guessed };
  }

  #layoutOf(frame: Frame): FoundLayout | undefined {
    const address = addressOf(frame);
    return remember(this.#layouts, address, () => {
      const symbol = this.symbols.functionAt(address);
      const own = symbol && { start: symbol.address, end: symbol.address + symbol.sizeBytes };
      const known =
        (frame.isCaller ? undefined : layoutInEpilogue(this.code, address, own)) ??
        (this.#info ??= new CallFrameInfo(this.sections)).layoutAt(address);
      if (known) return { ...known, guessed: false };
      const guess = own && layoutFromStart(this.code, own.start, address, (at) => this.symbols.isData(at));
      return guess && { ...guess, guessed: true };
    });
  }
}
