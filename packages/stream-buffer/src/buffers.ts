import type { Body, Operation, Steps } from '@rtos/core';
import {
  creationName,
  invalidArgument,
  type Kernel,
  type KernelAccess,
  type ObjectOptions,
  place,
  wholeNumber,
} from '@rtos/scheduler';
import { BufferControlBlock } from './buffer-control-block';
import { ByteBuffer } from './byte-buffer';

export interface MessageBufferOptions extends ObjectOptions {
  /** In bytes. As in C, a static buffer holds one byte fewer than this. */
  readonly size: number;
  /** The `…WithCallback` forms. Each runs in place of waking the task at the other end. */
  readonly onSent?: Body<[fromISR: boolean]>;
  readonly onReceived?: Body<[fromISR: boolean]>;
}

export interface StreamBufferOptions extends MessageBufferOptions {
  /** How many bytes wake a waiting reader. The default is 1. */
  readonly triggerLevel?: number;
}

/** A stream of bytes from one writer to one reader. */
export class StreamBuffer extends ByteBuffer {
  /** `xStreamBufferSetTriggerLevel`. False if the buffer could never hold that many. */
  setTriggerLevel(bytes: number): Operation<boolean> {
    return this.call('xStreamBufferSetTriggerLevel', 'task', (buffer) => {
      const level = Math.max(1, wholeNumber('xStreamBufferSetTriggerLevel', 'the trigger level', bytes));
      if (level <= buffer.capacity) buffer.triggerLevel = level;
      return level <= buffer.capacity;
    });
  }
}

/** Whole messages from one writer to one reader. Each takes a `size_t` for its length, beside its own bytes. */
export class MessageBuffer extends ByteBuffer {
  /** `xMessageBufferNextLengthBytes` */
  get nextLength(): number {
    return this.controlBlock.nextMessageLength;
  }
}

/** `xStreamBufferCreate`, with its static and callback forms. */
export function createStreamBuffer(
  { kernel }: KernelAccess,
  options: StreamBufferOptions,
): Operation<StreamBuffer> {
  return create(kernel, 'xStreamBufferCreate', 'stream-buffer', options, StreamBuffer);
}

/** `xStreamBatchingBufferCreate`: its reader gets nothing until there are more bytes than the trigger level. */
export function createBatchingBuffer(
  { kernel }: KernelAccess,
  options: StreamBufferOptions,
): Operation<StreamBuffer> {
  return create(kernel, 'xStreamBatchingBufferCreate', 'batching-buffer', options, StreamBuffer);
}

/** `xMessageBufferCreate`, with its static and callback forms. */
export function createMessageBuffer(
  { kernel }: KernelAccess,
  options: MessageBufferOptions,
): Operation<MessageBuffer> {
  return create(kernel, 'xMessageBufferCreate', 'message-buffer', options, MessageBuffer);
}

function create<Buffer extends ByteBuffer>(
  kernel: Kernel,
  cName: string,
  kind: 'stream-buffer' | 'batching-buffer' | 'message-buffer',
  options: StreamBufferOptions,
  handle: new (controlBlock: BufferControlBlock) => Buffer,
): Operation<Buffer> {
  kernel.slips?.checkOptions(`A ${kind.replace('-', ' ')}`, options, [
    'name',
    'storage',
    'size',
    'onSent',
    'onReceived',
    'triggerLevel',
  ]);
  const name = creationName(cName, options);
  return kernel.call(name, 'task', undefined, function* (): Steps<Buffer> {
    kernel.require('useStreamBuffers');
    kernel.require('useTaskNotifications');
    if (options.onSent || options.onReceived) kernel.require('useStreamBufferCallbacks');
    const size = wholeNumber(
      name,
      'the size',
      options.size,
      kind === 'message-buffer' ? kernel.layout.pointerSize + 1 : 1,
    );
    const triggerLevel = wholeNumber(name, 'the trigger level', options.triggerLevel ?? 1);
    if (triggerLevel > size) {
      throw invalidArgument(
        `${name} was given a trigger level of ${triggerLevel}, which a buffer of ${size} bytes can never reach.`,
        `Give a trigger level up to ${size}.`,
        { triggerLevel, size },
      );
    }
    // The C ring tells full from empty by one spare byte, which the kernel adds only when it allocates.
    const ringBytes = options.storage === 'static' ? size : size + 1;
    const placement = yield* place(kernel, kind, options, kernel.sizes.streamBuffer + ringBytes);
    const controlBlock = new BufferControlBlock(kernel, placement, ringBytes - 1, Math.max(1, triggerLevel));
    controlBlock.reader.callback = controlBlock.reader.callbackFromISR = options.onSent;
    controlBlock.writer.callback = controlBlock.writer.callbackFromISR = options.onReceived;
    const buffer = new handle(controlBlock.publish());
    if (buffer.exists) kernel.charge(kernel.cost.fillByte, size);
    kernel.spend(kernel.cost.createBuffer);
    return buffer;
  });
}
