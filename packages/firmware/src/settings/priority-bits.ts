import { CMSIS_PRIORITY_BITS, fromMacro } from './from-macros';
import type { KernelFile } from './kernel-file';
import { type Found, found } from './origin';

/** Functions whose units are likely to include the chip's header. */
const NEAR_THE_CHIP = ['SystemInit', 'main'];

/** How many bits of an interrupt's priority the chip has, if the file says. A configuration's own figure can be wrong. */
export function chipPriorityBits(file: KernelFile): Found<number> | undefined {
  const { architecture } = file.elf.attributes;
  if (architecture === 'v6-M' || architecture === 'v8-M.base')
    return found(2, 'compiler', `every Arm${architecture} core`);
  for (const unit of [file.kernelUnit, ...NEAR_THE_CHIP.map((name) => file.unitOf(name))]) {
    const macro = unit && file.elf.debug.macrosOf(unit).get(CMSIS_PRIORITY_BITS);
    const [, digit] = /^[(\s]*([2-8])[UL)\s]*$/i.exec(macro?.body ?? '') ?? [];
    if (digit) return fromMacro(Number(digit), CMSIS_PRIORITY_BITS, macro);
  }
  return undefined;
}

/** The usual 4 bits, or as many as it takes to hold the ceiling. */
export function assumedPriorityBits(ceiling: number | undefined): Found<number> {
  const needed = ceiling ? Math.clz32(ceiling & -ceiling) - 23 : 0;
  return needed > 4 && needed <= 8
    ? found(needed, 'assumed', `enough for the ceiling of ${ceiling}`)
    : found(4, 'assumed', 'as most chips have');
}
