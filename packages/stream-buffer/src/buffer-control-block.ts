import { type Body, Fault } from '@rtos/core';
import {
  type Cost,
  invalidArgument,
  type Kernel,
  ControlBlock,
  type Placement,
  type Tcb,
  unlistedWait,
  type WaitPoint,
} from '@rtos/scheduler';
import { ByteRing } from './byte-ring';

/** One end of a buffer. It has no wait list: the one task that may wait there is woken by a notification. */
export interface BufferEnd {
  readonly role: 'reader' | 'writer';
  readonly point: WaitPoint;
  waiter: Tcb | undefined;
  /** Runs in place of waking the waiter. */
  callback: Body<[fromISR: boolean]> | undefined;
  /** @internal The same in a `FromISR` call. A configuration's macros can replace one and not the other. */
  callbackFromISR?: Body<[fromISR: boolean]>;
}

/** The control block of a stream, batching or message buffer (`StreamBuffer_t`). */
export class BufferControlBlock extends ControlBlock {
  readonly reader: BufferEnd = {
    role: 'reader',
    point: unlistedWait('receive', this.id),
    waiter: undefined,
    callback: undefined,
  };
  readonly writer: BufferEnd = {
    role: 'writer',
    point: unlistedWait('send', this.id),
    waiter: undefined,
    callback: undefined,
  };
  /** The bytes in front of each message that give its length. 0 in a stream. */
  lengthBytes: number;
  /** @internal Is given what is read, before any task hears of the room. */
  onRead: ((data: Uint8Array) => void) | undefined = undefined;
  notificationIndex: number = 0;
  private readonly ring: ByteRing;

  constructor(
    kernel: Kernel,
    placement: Placement,
    readonly capacity: number,
    public triggerLevel: number,
  ) {
    super(kernel, placement);
    this.lengthBytes = this.kind === 'message-buffer' ? kernel.layout.pointerSize : 0;
    this.ring = new ByteRing(this.address === 0 ? 0 : capacity);
  }

  get byteCount(): number {
    return this.ring.count;
  }

  get level(): number {
    return this.byteCount;
  }

  /** @internal */
  get contents(): Uint8Array {
    return this.ring.peek(this.ring.count);
  }

  get spaces(): number {
    return this.capacity - this.byteCount;
  }

  /** A task reads only once there are more bytes than this. */
  get readThreshold(): number {
    return this.kind === 'batching-buffer' ? this.triggerLevel : this.lengthBytes;
  }

  /** Whether there is enough to wake the reader. At the trigger level itself, a batching buffer wakes it for nothing. */
  get triggered(): boolean {
    return this.byteCount >= this.triggerLevel;
  }

  get nextMessageLength(): number {
    if (this.lengthBytes === 0 || this.byteCount === 0) return 0;
    return this.ring.peek(this.lengthBytes).reduceRight((length, byte) => length * 256 + byte, 0);
  }

  /** The bytes that `length` bytes of data take. */
  spaceFor(length: number): number {
    const { kernel, lengthBytes } = this;
    if (length + lengthBytes < 256 ** kernel.layout.pointerSize) return length + lengthBytes;
    throw invalidArgument(
      `${kernel.cpu.callName} was given a message of ${length} bytes, which with its length field is more than size_t can count.`,
      'Check the length: it may be a negative number.',
      { length },
    );
  }

  /** Writes what fits in `space`: some of a stream's bytes, or all of a message or none. Gives how many. */
  write(data: ArrayLike<number>, space: number): number {
    const { lengthBytes } = this;
    const fits = this.spaceFor(data.length) <= space;
    const length = fits ? data.length : lengthBytes > 0 ? 0 : space;
    if (length > 0) {
      const prefix = Array.from({ length: lengthBytes }, (_, index) => Math.floor(length / 256 ** index));
      this.push(prefix, lengthBytes);
      this.push(data, length);
      this.announceLevel();
    }
    if (!fits) this.announceFailedSend();
    return length;
  }

  /** Reads up to `maxBytes`. A message that is longer than that stays where it is. */
  read(maxBytes: number): Uint8Array {
    const length = this.lengthBytes > 0 ? this.nextMessageLength : Math.min(maxBytes, this.byteCount);
    if (length > maxBytes && maxBytes > 0) this.announceRefusal(length, maxBytes);
    if (length === 0 || length > maxBytes) return new Uint8Array(0);
    this.pop(this.lengthBytes);
    const data = this.pop(length);
    this.announceLevel();
    return data;
  }

  /** False while a task waits at either end. */
  reset(): boolean {
    if (this.reader.waiter || this.writer.waiter) return false;
    this.ring.clear();
    this.kernel.charge(this.kernel.cost.fillByte, this.capacity);
    this.notificationIndex = 0;
    this.announceLevel();
    return true;
  }

  /** Makes the current task the one that waits at an end. */
  claim(end: BufferEnd): void {
    const { waiter, role } = end;
    const task = this.kernel.running;
    if (waiter !== undefined) {
      throw new Fault(`second-${role}`, {
        message: `Task "${task.name}" is about to wait on ${this.label}, where ${waiter.label} waits already. A buffer remembers only one ${role}.`,
        fix: `Let one task be the ${role}, guard that end with a mutex, or use a queue.`,
        objects: [this.name, waiter.name, task.name],
        cause: waiter.deletion,
      });
    }
    end.waiter = task;
  }

  private push(data: ArrayLike<number>, length: number): void {
    this.chargeCopy(this.kernel.cost.bufferWrite, this.ring.head, length);
    this.ring.push(data, length);
  }

  private pop(length: number): Uint8Array {
    this.chargeCopy(this.kernel.cost.bufferRead, this.ring.tail, length);
    const data = this.ring.peek(length);
    this.onRead?.(data);
    this.ring.drop(length);
    return data;
  }

  private chargeCopy(cost: Cost, offset: number, length: number): void {
    const { kernel } = this;
    if (length === 0) return;
    kernel.charge(cost);
    kernel.chargeCopy(length, offset % kernel.layout.pointerSize === 0);
    if (offset + length > this.ring.size) kernel.charge(kernel.cost.bufferWraps);
  }

  private announceRefusal(messageBytes: number, roomBytes: number): void {
    const { emit, now } = this.kernel;
    emit.messageRefused?.({ type: 'messageRefused', at: now, object: this.id, messageBytes, roomBytes });
  }
}
