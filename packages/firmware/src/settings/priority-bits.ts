import { REGISTERS } from '@rtos/cortex-m';
import { CMSIS_PRIORITY_BITS, fromMacro } from './from-macros';
import type { KernelFile } from './kernel-file';
import { type Found, found } from './origin';
import { Sandbox } from './sandbox';

/** Functions whose units are likely to include the chip's header. */
const NEAR_THE_CHIP = ['SystemInit', 'main'];
const SETTERS = ['__NVIC_SetPriority', 'NVIC_SetPriority', 'HAL_NVIC_SetPriority'];
const { NVIC_IPR, SHPR2, SHPR3 } = REGISTERS;
const MOST_CYCLES = 3000;
/** From the most usual. */
const POSSIBLE_BITS = [4, 3, 5, 6, 7, 8, 2];

/** How many bits of an interrupt's priority the chip has, if the file says. A configuration's own figure can be wrong. */
export function chipPriorityBits(file: KernelFile): Found<number> | undefined {
  const { architecture } = file.elf.attributes;
  if (architecture === 'v6-M' || architecture === 'v8-M.base')
    return found(2, 'compiler', `every Arm${architecture} core`);
  return fromChipHeader(file, 'kernel') ?? fromSetter(file) ?? fromChipHeader(file, 'application');
}

function fromChipHeader(file: KernelFile, near: 'kernel' | 'application'): Found<number> | undefined {
  for (const unit of near === 'kernel' ? [file.kernelUnit] : NEAR_THE_CHIP.map((name) => file.unitOf(name))) {
    const macro = unit && file.elf.debug.macrosOf(unit).get(CMSIS_PRIORITY_BITS);
    const [, digit] = /^[(\s]*([2-8])[UL)\s]*$/i.exec(macro?.body ?? '') ?? [];
    if (digit) return fromMacro(Number(digit), CMSIS_PRIORITY_BITS, macro);
  }
  return undefined;
}

/** CMSIS shifts level 1 up to the lowest bit that the chip has. */
function fromSetter(file: KernelFile): Found<number> | undefined {
  const name = file.firstOf(...SETTERS);
  if (!name) return undefined;
  const sandbox = new Sandbox(file);
  sandbox.call(name, [0, 1, 0], MOST_CYCLES);
  const bits = POSSIBLE_BITS.find((each) => sandbox.registers.get(NVIC_IPR) === 256 >> each);
  return bits === undefined ? undefined : found(bits, 'code', `the code of ${name}`);
}

/** The most usual number that holds the ceiling, and that passes the port's own assertions about the chip. */
export function likelyPriorityBits(file: KernelFile, ceiling = 0): Found<number> {
  const sandbox = new Sandbox(file);
  const accepted = POSSIBLE_BITS.filter((bits) => {
    const byte = (0xff00 >> bits) & 0xff;
    sandbox.maskAt = (address) => (address === NVIC_IPR || address === SHPR2 ? byte * 0x0101_0101 : ~0);
    sandbox.registers.delete(SHPR3);
    sandbox.call('xPortStartScheduler', [], MOST_CYCLES, { vPortSetupTimerInterrupt: () => 'stop' });
    // The port sets the priority of PendSV once its checks are over.
    return sandbox.registers.has(SHPR3);
  });
  const [only] = accepted;
  if (only !== undefined && accepted.length === 1)
    return found(only, 'code', 'the assertions of xPortStartScheduler');
  const bits = accepted.find((each) => ceiling % (256 >> each) === 0) ?? only ?? 4;
  return found(bits, 'assumed', bits === 4 ? 'as most chips have' : `to suit the ceiling of ${ceiling}`);
}
