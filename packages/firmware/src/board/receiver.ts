import type { Address, Alarm, Cycles } from '@rtos/core';
import { formatAddress } from '@rtos/memory';
import { counted } from '@rtos/text';
import type { Machine } from '../machine/machine';
import { type BusListener, wordOf } from '../peripherals/bus';
import type { Flag } from './handler-trials';

export interface ReceiverWiring {
  readonly register: Address;
  /** Set while a byte waits. */
  readonly ready: readonly Flag[];
  /** Set while none does. */
  readonly empty: readonly Flag[];
  readonly raise: (() => void) | undefined;
  readonly firstAt: Cycles;
  readonly spacing: Cycles;
  /** Whether a byte comes even if the last has not been read. */
  readonly overruns: boolean;
}

/** The receiving half of a UART: a data register that holds one byte, its flags, and its interrupt. */
export class Receiver implements BusListener {
  private readonly bytes: number[] = [];
  private sentCount: number = 0;
  private isFull: boolean = false;
  private freeAt: Cycles;
  private readonly alarm: Alarm;

  constructor(
    private readonly machine: Machine,
    private readonly wiring: ReceiverWiring,
  ) {
    this.freeAt = wiring.firstAt;
    this.alarm = machine.cpu.addAlarm(() => this.ring());
    this.setFull(false);
    this.hold(0);
    machine.peripherals.listeners.push(this);
    machine.atEnd.push(() => this.reportUnread());
  }

  send(bytes: Iterable<number>): void {
    for (const byte of bytes) this.bytes.push(byte);
    if (this.alarm.dueAt === Infinity) this.alarm.set(Math.max(this.machine.now, this.freeAt));
  }

  beforeLoad(address: Address): void {
    if (!this.isFull || wordOf(address) !== wordOf(this.wiring.register)) return;
    this.setFull(false);
    if (!this.wiring.overruns) this.alarm.set((this.freeAt = this.machine.now + this.wiring.spacing));
  }

  private ring(): void {
    const { overruns, raise, spacing } = this.wiring;
    const byte = this.isFull && !overruns ? undefined : this.bytes[this.sentCount];
    if (byte !== undefined) {
      this.sentCount++;
      if (this.isFull) this.reportOverrun();
      else this.hold(byte);
      this.setFull(true);
    }
    if (!this.isFull) return;
    // A UART keeps asking for as long as its byte is unread.
    raise?.();
    this.alarm.set((this.freeAt = this.machine.cpu.now + spacing));
  }

  private hold(byte: number): void {
    this.machine.peripherals.cells.pin(this.wiring.register, 0xffff_ffff, byte, true);
  }

  private setFull(isFull: boolean): void {
    const { cells } = this.machine.peripherals;
    this.isFull = isFull;
    for (const { address, mask } of this.wiring.ready) cells.pin(address, mask, isFull ? mask : 0, true);
    for (const { address, mask } of this.wiring.empty) cells.pin(address, mask, isFull ? 0 : mask, true);
  }

  private reportOverrun(): void {
    const register = formatAddress(this.wiring.register);
    this.machine.warn('lost-event', {
      message: `A byte came to ${register} before the last had been read, so it was lost, as in a UART's overrun.`,
      fix: 'Read each byte sooner: in its interrupt, or by DMA.',
      objects: [register],
    });
  }

  private reportUnread(): void {
    const count = this.bytes.length - this.sentCount + Number(this.isFull);
    if (count > 0)
      this.machine.assume({
        kind: 'unused',
        text: `${counted(count, 'byte')} for ${formatAddress(this.wiring.register)} went unread`,
      });
  }
}
