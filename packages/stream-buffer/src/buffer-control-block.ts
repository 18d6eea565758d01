import { type Body, Fault } from '@rtos/core';
import {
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
  readonly lengthBytes: number;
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

  get level(): number {
    return this.ring.count;
  }

  get spaces(): number {
    return this.capacity - this.level;
  }

  /** A task reads only once there are more bytes than this. */
  get readThreshold(): number {
    return this.kind === 'batching-buffer' ? this.triggerLevel : this.lengthBytes;
  }

  /** Whether there is enough to wake the reader. */
  get triggered(): boolean {
    return this.kind === 'batching-buffer' ? this.level > this.triggerLevel : this.level >= this.triggerLevel;
  }

  get nextMessageLength(): number {
    if (this.lengthBytes === 0 || this.level === 0) return 0;
    return this.ring.peek(this.lengthBytes).reduceRight((length, byte) => length * 256 + byte, 0);
  }

  /** Writes what fits in `space`: some of a stream's bytes, or all of a message or none. Gives how many. */
  write(data: ArrayLike<number>, space: number): number {
    const { lengthBytes } = this;
    const fits = data.length + lengthBytes <= space;
    const length = fits ? data.length : lengthBytes > 0 ? 0 : space;
    if (length > 0) {
      const prefix = Array.from({ length: lengthBytes }, (_, index) => Math.floor(length / 256 ** index));
      this.ring.push(prefix, lengthBytes);
      this.ring.push(data, length);
      this.announceLevel();
    }
    if (!fits) this.announceFailedSend();
    return length;
  }

  /** Reads up to `maxBytes`. A message that is longer than that stays where it is. */
  read(maxBytes: number): Uint8Array {
    const length = this.lengthBytes > 0 ? this.nextMessageLength : Math.min(maxBytes, this.level);
    if (length > maxBytes && maxBytes > 0) this.announceRefusal(length, maxBytes);
    if (length === 0 || length > maxBytes) return new Uint8Array(0);
    this.ring.drop(this.lengthBytes);
    const data = this.ring.peek(length);
    this.ring.drop(length);
    this.announceLevel();
    return data;
  }

  /** False while a task waits at either end. */
  reset(): boolean {
    if (this.reader.waiter || this.writer.waiter) return false;
    this.ring.drop(this.level);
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

  private announceRefusal(messageBytes: number, roomBytes: number): void {
    const { emit, now } = this.kernel;
    emit.messageRefused?.({ type: 'messageRefused', at: now, object: this.id, messageBytes, roomBytes });
  }
}
