import type { Frame } from '@rtos/elf';
import type { CoreChoice } from '../image/chip';
import { PC, SP } from '../machine/architecture';
import type { Machine } from '../machine/machine';

const GENERAL = [...Array.from({ length: 13 }, (_, number) => `r${number}`), 'sp', 'lr', 'pc'];
const SPECIAL = ['xpsr', 'msp', 'psp', 'primask', 'basepri', 'faultmask', 'control'] as const;
const DOUBLES = Array.from({ length: 16 }, (_, number) => `d${number}`);
const TYPES: Readonly<Record<string, string>> = {
  sp: 'data_ptr',
  pc: 'code_ptr',
  msp: 'data_ptr',
  psp: 'data_ptr',
};
const XPSR = GENERAL.length;
const PSP = XPSR + SPECIAL.indexOf('psp');
const FIRST_FLOAT = XPSR + SPECIAL.length;
const FPSCR = FIRST_FLOAT + 2 * DOUBLES.length;
const THUMB_STATE = 1 << 24;

/** The target description. GDB knows these features by name, and unwinds out of a handler with the second. */
export function describeRegisters({ fpu }: CoreChoice): string {
  const register = (name: string): string =>
    DOUBLES.includes(name)
      ? `<reg name="${name}" bitsize="64" type="ieee_double"/>`
      : `<reg name="${name}" bitsize="32" type="${TYPES[name] ?? 'uint32'}"/>`;
  const feature = (name: string, registers: readonly string[]): string =>
    `<feature name="org.gnu.gdb.arm.${name}">${registers.map(register).join('')}</feature>`;
  const features = [
    feature('m-profile', [...GENERAL, SPECIAL[0]]),
    feature('m-system', SPECIAL.slice(1)),
    fpu === 'none' ? '' : feature('vfp', [...DOUBLES, 'fpscr']),
  ];
  return `<?xml version="1.0"?><target version="1.0"><architecture>arm</architecture><osabi>none</osabi>${features.join('')}</target>`;
}

/** Which words of `registersOf` hold the register that GDB knows by `number`. */
export function wordsOfRegister(number: number): { first: number; count: number } {
  const double = number - FIRST_FLOAT;
  if (double < 0) return { first: number, count: 1 };
  return { first: FIRST_FLOAT + 2 * double, count: double < DOUBLES.length ? 2 : 1 };
}

/** In the order of the description. */
export function registersOf({ core, image }: Machine): Uint32Array {
  const { primask, basepri, faultmask } = core.system;
  const words = new Uint32Array(image.core.fpu === 'none' ? FIRST_FLOAT : FPSCR + 1);
  words.set(core.r);
  words.set([core.xpsr, core.msp, core.psp, primask, basepri, faultmask, core.control], XPSR);
  if (words.length > FIRST_FLOAT) words.set([...core.s, core.fpscr], FIRST_FLOAT);
  return words;
}

/** Of a task that is not running: what its stack has kept, and for the rest the core's own. */
export function registersOfTask(machine: Machine, { registers }: Frame): Uint32Array {
  const words = registersOf(machine);
  words.set(registers);
  words[XPSR] = THUMB_STATE;
  words[PSP] = registers[SP] ?? 0;
  return words;
}

export function writeRegisterWord({ core }: Machine, index: number, value: number): void {
  const name = SPECIAL[index - XPSR];
  if (index === PC) core.pc = value - (value % 2);
  else if (index < XPSR) core.r[index] = value;
  else if (name === 'primask' || name === 'basepri' || name === 'faultmask') core.system[name] = value;
  else if (name) core[name] = value;
  else if (index === FPSCR) core.fpscr = value;
  else core.s[index - FIRST_FLOAT] = value;
}
