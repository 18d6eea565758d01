import type { Address } from '@rtos/core';
import { formatAddress } from '@rtos/memory';
import { FIRST_DEVICE_EXCEPTION } from '../machine/architecture';
import type { Machine } from '../machine/machine';
import { type BusListener, isPeripheral } from '../peripherals/bus';

const MOST_CANDIDATES = 1024;
const MOST_HELD_BYTES = 4096;
const LEAST_TEXT_SHARE = 0.8;
/** A counter or a pin mask passes through a newline too. */
const LEAST_LETTERS = 2;
const [TAB, LF, CR, ESC] = [0x09, 0x0a, 0x0d, 0x1b];

const isText = (byte: number): boolean => (byte >= 0x20 && byte < 0x7f) || [TAB, LF, CR, ESC].includes(byte);

/** Whether these bytes read as a line that someone meant to be read. */
export function looksLikeText(bytes: ArrayLike<number> & Iterable<number>): boolean {
  const text = [...bytes].filter(isText);
  return (
    text.length >= LEAST_TEXT_SHARE * bytes.length &&
    text.filter((byte) => byte >= 0x30).length >= LEAST_LETTERS
  );
}

/** Finds a UART's data register with no names to go by: the one whose writes are lines of text. */
export class TextRegisters implements BusListener {
  readonly found: Address[] = [];
  /** A handler has sent text, so what is handed to a driver will come out by itself. */
  isDrivenByInterrupt: boolean = false;
  private readonly held = new Map<Address, number[]>();

  constructor(private readonly machine: Machine) {}

  afterStore(address: Address, value: number): void {
    if (!isPeripheral(address)) return;
    const { console } = this.machine;
    if (this.found.includes(address)) {
      this.isDrivenByInterrupt ||= this.machine.core.ipsr >= FIRST_DEVICE_EXCEPTION;
      return value > 0xff ? undefined : console.write(Uint8Array.of(value));
    }
    const values = this.held.get(address) ?? [];
    if (values.length === 0 && (!isText(value) || this.held.size >= MOST_CANDIDATES)) return;
    this.held.set(address, values);
    values.push(value);
    if ((value === LF || value === CR) && looksLikeText(values) && !isRamp(values)) this.adopt(address);
    else if (values.length > MOST_HELD_BYTES) this.held.delete(address);
  }

  /** Adopts the register, if there is one, whose latest writes were these bytes. */
  adoptWriterOf(bytes: Uint8Array): boolean {
    const wrote = (values: number[]): boolean =>
      bytes.every((byte, index) => values.at(index - bytes.length) === byte);
    const [address] = [...this.held].find(([, values]) => wrote(values)) ?? [];
    if (address !== undefined) this.adopt(address);
    return address !== undefined;
  }

  private adopt(address: Address): void {
    const values = this.held.get(address) ?? [];
    this.held.delete(address);
    this.found.push(address);
    this.machine.assume({
      kind: 'console',
      address,
      text: `what is written to ${formatAddress(address)} is console text`,
    });
    this.machine.console.write(Uint8Array.from(values.filter((value) => value <= 0xff)));
  }
}

/** A duty cycle that fades through the printable values moves in small steps. */
function isRamp(values: readonly number[]): boolean {
  const steps = new Set(values.slice(1).map((value, index) => Math.abs(value - (values[index] as number))));
  return values.length > 8 && steps.size <= 2;
}
