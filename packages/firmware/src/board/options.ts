import type { Address, Duration, Operation } from '@rtos/core';

/** Bits by the address of their register, such as `{ 0x40000010: 0x1 }`. */
export type Masks = Readonly<Record<Address, number>>;

/** When a board raises an interrupt. */
export interface BoardInterrupt {
  /** Its period. It comes only once the firmware has enabled its line. */
  readonly every?: Duration;
  /** With `every`: the time of the first, from reset. */
  readonly first?: Duration;
  /** Times from reset. */
  readonly at?: readonly Duration[];
  /** How late exploring may make each arrival. */
  readonly jitter?: Duration;
  /** What the handler finds set as it begins. Left out, the first bit that gives it something to do is taken, and reported. */
  readonly flags?: Masks;
}

/** What comes into a UART, and how the UART says so. */
export interface SerialInput {
  readonly text?: string | readonly number[];
  /** The bits that are set while a byte waits. */
  readonly ready?: Masks;
  /** The bits that are set while none does. */
  readonly empty?: Masks;
  /** The handler of the interrupt that a byte raises. */
  readonly interrupt?: string;
  /** When the first byte comes. The default is 100 ms. */
  readonly at?: Duration;
  /** The time from byte to byte, after which an unread one is overrun. Left out, each comes 1 ms after the last was read. */
  readonly every?: Duration;
}

/** The far end of a UART's wire. */
export interface Uart {
  /** Sends more, after what is still waiting. */
  readonly type: (text: string | Iterable<number>) => void;
}

/** Offsets are in bytes, from `address`. */
export interface BoardDevice {
  readonly address: Address;
  readonly size: number;
  /** It is also asked when nothing really reads, so it must change nothing. Undefined gives what was last written. */
  read?(offset: number): number | undefined;
  /** What the processor's read sets off, such as the clearing of a flag. */
  afterRead?(offset: number): void;
  write?(offset: number, value: number): void;
}

type Result = number | boolean | undefined | void;

/** A generator if it takes time or calls the firmware. Pointers are addresses. */
export type Replacement = (...args: number[]) => Result | Operation<Result>;
