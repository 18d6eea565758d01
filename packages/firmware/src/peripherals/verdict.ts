// A loop waits either for the chip to finish what it was told to do, or for the world outside. The first is answered. The
// second is not, or a button would be pressed and a UART would receive for ever. Only hints tell them apart: the names of the
// functions, what was done to the peripheral before the wait, and what would be done after it.
import type { Address } from '@rtos/core';
import { wordOf } from './bus';
import type { Solution } from './solve';
import type { RegisterAccess } from './scratch-bus';

const PERIPHERAL_BYTES = 0x1000;
const SERIAL = /us?art|serial|console|getc|scanf|stdin/i;
const RECEIVING = /rec(ei)?v|read(?!y)|get_?(c|byte|line|key)|scanf|rx/i;
const PIN = /gpio.*(read|get|input)|(read|get).*pin|pin.*(read|get)|button|btn|keypad|pressed/i;
const DRIVER =
  /us?art|spi|i2c|twi|iic|adc|dac|rcc|clock|clk|pll|osc|pwr|flash|dma|rng|rand|rtc|can|sdio|mmc|usb|eth|crc|putc|wdg/i;
/** From the register that a UART sends by to the one that it receives by. */
const RECEIVE_OFFSETS = [0, -4, 0x10];
/** A loop that does the same one or two things after each answer gets this many. */
const MOST_ALIKE_ANSWERS = 16;

export const peripheralOf = (address: Address): number => Math.floor(address / PERIPHERAL_BYTES);

/** What the code does next, once the loop has been answered, if that is to the same peripheral. */
export function nextAccessAfter(
  { address, outcome }: Solution,
  polled: readonly Address[],
): RegisterAccess | undefined {
  const next = outcome.accesses.find(
    (each) => each.value !== undefined || !polled.includes(wordOf(each.address)),
  );
  return next && peripheralOf(next.address) === peripheralOf(address) ? next : undefined;
}

/** `keep` leaves the answer in the register. `once` takes it back when the loop is next entered. */
export type Verdict = 'keep' | 'once' | 'input';

export interface Hints {
  /** The innermost functions. */
  readonly names: readonly string[];
  /** What the code would next do to the same peripheral. */
  readonly next: RegisterAccess | undefined;
  /** The same code has written to the peripheral since this loop's last answer. */
  readonly wasCommanded: boolean;
  readonly isStartUp: boolean;
  readonly textRegisters: readonly Address[];
  readonly answerCount: number;
  /** How many different values the code has written after this loop's answers. */
  readonly writtenValueCount: number;
}

export function verdictOn(hints: Hints): Verdict {
  const { names, next, wasCommanded, isStartUp, textRegisters } = hints;
  const readsNext = next !== undefined && next.value === undefined;
  const writesNext = next?.value !== undefined;
  const isSerial = names.some((name) => SERIAL.test(name));
  const receivesText =
    readsNext && textRegisters.some((sent) => RECEIVE_OFFSETS.includes(next.address - sent));
  if (receivesText || (isSerial && !writesNext && names.some((name) => RECEIVING.test(name)))) return 'input';
  if (names.some((name) => PIN.test(name))) return 'input';
  if (isStartUp || names.some((name) => DRIVER.test(name)) || hints.writtenValueCount > 2) return 'keep';
  if (readsNext && wasCommanded) return 'once';
  return (wasCommanded || writesNext) && hints.answerCount < MOST_ALIKE_ANSWERS ? 'once' : 'input';
}
