import type { Address, ContextWord } from '@rtos/core';

/** Only the Thumb bit is set. */
export const INITIAL_XPSR = 0x0100_0000;
/** Where the port's trap for a task that returns would be. The model has no code memory. */
const TASK_EXIT_ADDRESS = 0x0000_0401;

export const registerWord = (register: string, value: number = 0): ContextWord => ({
  register,
  value,
  size: 4,
});

/** From the lowest address: what PendSV pushes, and then what the hardware pushed on entry. */
export function exceptionFrame(entry: Address, parameter: number): ContextWord[] {
  return [
    ...['R4', 'R5', 'R6', 'R7', 'R8', 'R9', 'R10', 'R11'].map((name) => registerWord(name)),
    registerWord('R0', parameter),
    ...['R1', 'R2', 'R3', 'R12'].map((name) => registerWord(name)),
    registerWord('LR', TASK_EXIT_ADDRESS),
    registerWord('PC', entry),
    registerWord('xPSR', INITIAL_XPSR),
  ];
}
