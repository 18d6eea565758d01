// What a function's own instructions tell of its frame. Libraries in assembly have no frame information, and
// Clang, like GCC for Armv6-M, describes a function's prologue but not its epilogue.
import type { AddressRange } from '../ranges';
import { type FrameLayout, LR, PC, type SavedIn, SP } from './frame';
import { type CodeReader, stackInstructionAt } from './stack-instructions';

const LONGEST_EPILOGUE = 12;
const LONGEST_FUNCTION_BYTES = 1 << 16;

/** The layout at `address`, if all that is left to do there is to take the frame down and leave. */
export function layoutInEpilogue(
  code: CodeReader,
  address: number,
  own: AddressRange | undefined,
): FrameLayout | undefined {
  const saved = new Map<number, SavedIn>();
  let released = 0;
  const leaveBy = (register: number): FrameLayout => {
    const offsets = [...saved].map(([number, place]): [number, SavedIn] => [
      number === register ? LR : number,
      typeof place === 'object' && 'offset' in place ? { offset: place.offset - released } : place,
    ]);
    return { cfaRegister: SP, cfaOffset: released, saved: new Map(offsets) };
  };

  for (let at = address, left = LONGEST_EPILOGUE; left > 0; left--) {
    const instruction = stackInstructionAt(code, at);
    switch (instruction?.kind) {
      case 'pop':
        for (const register of instruction.registers) saved.set(register, { offset: (released += 4) - 4 });
        if (saved.has(PC)) return leaveBy(PC);
        break;
      case 'adjust':
        if (instruction.bytes < 0) return undefined;
        released += instruction.bytes;
        break;
      case 'move':
        if (instruction.to === SP || instruction.to === PC) return undefined;
        saved.set(instruction.to, saved.get(instruction.from) ?? { register: instruction.from });
        break;
      case 'jump':
        if (instruction.register === LR || saved.has(LR)) return leaveBy(LR);
        return released > 0 && saved.has(instruction.register) ? leaveBy(instruction.register) : undefined;
      case 'branch': {
        const isTailCall = own && (instruction.target < own.start || instruction.target >= own.end);
        return isTailCall && !instruction.conditional && saved.has(LR) ? leaveBy(LR) : undefined;
      }
      case 'harmless':
        break;
      default:
        return undefined;
    }
    at += instruction.sizeBytes;
  }
  return undefined;
}

/** Follows the stack pointer from a function's start to the instruction that holds `address`. */
export function layoutFromStart(
  code: CodeReader,
  start: number,
  address: number,
  isData: (address: number) => boolean,
): FrameLayout | undefined {
  if (address - start > LONGEST_FUNCTION_BYTES) return undefined;
  let layout: FrameLayout = { cfaRegister: SP, cfaOffset: 0, saved: new Map() };
  /** For code that no branch was seen to reach, such as the cases of a switch. */
  let deepest = layout;
  const atTargets = new Map<number, FrameLayout>();
  let [fallsThrough, conditionalLeft, beforeIfThen] = [true, 0, layout];

  for (let at = start; ;) {
    if (!fallsThrough) layout = atTargets.get(at) ?? deepest;
    const instruction = isData(at) ? undefined : stackInstructionAt(code, at);
    at += instruction?.sizeBytes ?? 2;
    if (at > address) return instruction && layout;
    if (!instruction) {
      fallsThrough = false;
      continue;
    }

    if (instruction.kind === 'push') layout = afterPush(layout, instruction.registers);
    else if (instruction.kind === 'pop') layout = afterAdjusting(layout, 4 * instruction.registers.length);
    else if (instruction.kind === 'adjust') layout = afterAdjusting(layout, instruction.bytes);
    else if (instruction.kind === 'branch') atTargets.set(instruction.target, layout);
    if (layout.cfaOffset > deepest.cfaOffset) deepest = layout;

    fallsThrough = !(
      instruction.kind === 'jump' ||
      (instruction.kind === 'branch' && !instruction.conditional) ||
      (instruction.kind === 'pop' && instruction.registers.includes(PC))
    );
    if (conditionalLeft-- > 0 && !fallsThrough) [fallsThrough, layout] = [true, beforeIfThen];
    if (instruction.kind === 'if-then') [conditionalLeft, beforeIfThen] = [instruction.count, layout];
  }
}

function afterPush(layout: FrameLayout, registers: readonly number[]): FrameLayout {
  const cfaOffset = layout.cfaOffset + 4 * registers.length;
  const pushed = registers.map((register, index) => [register, { offset: 4 * index - cfaOffset }] as const);
  // Only the first push of a register holds the caller's value.
  return { ...layout, cfaOffset, saved: new Map([...pushed, ...layout.saved]) };
}

function afterAdjusting(layout: FrameLayout, bytes: number): FrameLayout {
  const cfaOffset = layout.cfaOffset - bytes;
  const stillSaved = [...layout.saved].filter(
    ([, place]) => typeof place === 'object' && 'offset' in place && place.offset >= -cfaOffset,
  );
  return { ...layout, cfaOffset, saved: new Map(stillSaved) };
}
