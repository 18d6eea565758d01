import type { CallScope, Operation, Steps, TickDuration } from '@rtos/core';
import { invalidArgument, ObjectHandle, type Outcome, wholeNumber } from '@rtos/scheduler';
import type { BufferControlBlock, BufferEnd } from './buffer-control-block';
import { receive, send, signalFromISR, wakeFromISR } from './transfer';

export interface BufferIsrResult {
  /** Bytes were moved or, for the `…Completed` calls, a task was waiting. */
  readonly ok: boolean;
  /** It woke a task that is more urgent than the interrupted one. Pass it to `rtos.yieldFromISR`. */
  readonly woke: boolean;
}

/** What stream and message buffers have in common. Each C name starts with `StreamBuffer` or `MessageBuffer`. */
export class ByteBuffer extends ObjectHandle<BufferControlBlock> {
  /** `xStreamBufferBytesAvailable`. In a message buffer it includes each message's length field. */
  get bytesAvailable(): number {
    return this.controlBlock.byteCount;
  }

  /** `xStreamBufferSpacesAvailable` */
  get spaces(): number {
    return this.controlBlock.spaces;
  }

  /** `xStreamBufferIsEmpty` */
  get isEmpty(): boolean {
    return this.controlBlock.byteCount === 0;
  }

  /** `xStreamBufferIsFull` */
  get isFull(): boolean {
    return this.controlBlock.spaces <= this.controlBlock.lengthBytes;
  }

  /** `uxStreamBufferGetStreamBufferNotificationIndex` */
  get notificationIndex(): number {
    return this.controlBlock.notificationIndex;
  }

  /** `xStreamBufferSend`. Gives how many bytes were written. */
  send(data: ArrayLike<number>, wait: TickDuration = 0): Operation<number> {
    this.controlBlock.kernel.pass(data?.length, wait);
    return this.call('x*Send', 'task', (buffer) => send(buffer, data, buffer.kernel.ticksIn(wait)));
  }

  /** `xStreamBufferReceive`. Gives no bytes on timeout. */
  receive(maxBytes: number, wait: TickDuration = 0): Operation<Uint8Array> {
    this.controlBlock.kernel.pass(maxBytes, wait);
    return this.call('x*Receive', 'task', (buffer) =>
      receive(buffer, this.sizeIn(maxBytes), buffer.kernel.ticksIn(wait)),
    );
  }

  /** `xStreamBufferSendFromISR` */
  sendFromISR(data: ArrayLike<number>): Operation<BufferIsrResult & { readonly written: number }> {
    this.controlBlock.kernel.pass(data?.length);
    return this.call('x*SendFromISR', 'isr', function* (buffer): Steps<
      BufferIsrResult & { written: number }
    > {
      const written = buffer.write(data, buffer.spaces);
      if (buffer.kernel.spend(buffer.kernel.cost.bufferSendFromISR)) yield;
      const woke = written > 0 && buffer.triggered && (yield* signalFromISR(buffer, buffer.reader));
      return { ok: written > 0, written, woke };
    });
  }

  /** `xStreamBufferReceiveFromISR` */
  receiveFromISR(maxBytes: number): Operation<BufferIsrResult & { readonly data: Uint8Array }> {
    this.controlBlock.kernel.pass(maxBytes);
    return this.call('x*ReceiveFromISR', 'isr', () => this.readAndSignal(this.sizeIn(maxBytes)));
  }

  /** `xStreamBufferSendCompletedFromISR`: wakes the reader, for a design whose `onSent` took over that job. */
  sendCompletedFromISR(): Operation<BufferIsrResult> {
    return this.wake('x*SendCompletedFromISR', this.controlBlock.reader);
  }

  /** `xStreamBufferReceiveCompletedFromISR`: wakes the writer. */
  receiveCompletedFromISR(): Operation<BufferIsrResult> {
    return this.wake('x*ReceiveCompletedFromISR', this.controlBlock.writer);
  }

  /** `xStreamBufferReset`. False while a task waits on it. */
  reset(): Operation<boolean> {
    return this.call('x*Reset', 'task', (buffer) =>
      buffer.kernel.critical(() => buffer.reset(), buffer.kernel.cost.bufferReset),
    );
  }

  /** `xStreamBufferResetFromISR` */
  resetFromISR(): Operation<boolean> {
    return this.call('x*ResetFromISR', 'isr', (buffer) => {
      const { kernel } = buffer;
      const saved = kernel.enterCriticalFromISR();
      const ok = buffer.reset();
      kernel.exitCriticalFromISR(saved, kernel.cost.bufferReset);
      return ok;
    });
  }

  /** `vStreamBufferSetStreamBufferNotificationIndex`: which notification its tasks wait on. */
  setNotificationIndex(index: number): Operation {
    return this.call('vStreamBufferSetStreamBufferNotificationIndex', 'task', (buffer) => {
      const entries = buffer.kernel.settings.notificationEntries;
      if (
        buffer.reader.waiter ||
        buffer.writer.waiter ||
        !Number.isInteger(index) ||
        index < 0 ||
        index >= entries
      ) {
        throw invalidArgument(
          `The notification index of ${buffer.label} cannot be set to ${index} now.`,
          `Set it before any task waits on the buffer, to less than configTASK_NOTIFICATION_ARRAY_ENTRIES (${entries}).`,
        );
      }
      buffer.notificationIndex = index;
    });
  }

  /** `vStreamBufferDelete` */
  delete(): Operation {
    return this.call('v*Delete', 'task', (buffer) => buffer.destroy());
  }

  protected get numberSetter(): string {
    return 'vStreamBufferSetStreamBufferNumber';
  }

  /** A star in the name stands for the kind of buffer. */
  protected call<Result>(
    name: string,
    scope: CallScope,
    body: (buffer: BufferControlBlock) => Outcome<Result>,
  ): Operation<Result> {
    const { controlBlock } = this;
    const cName = name.replace('*', controlBlock.lengthBytes > 0 ? 'MessageBuffer' : 'StreamBuffer');
    return controlBlock.kernel.call(cName, scope, controlBlock, () => body(controlBlock));
  }

  private sizeIn(maxBytes: number): number {
    return wholeNumber(this.controlBlock.kernel.cpu.callName, 'a number of bytes', maxBytes);
  }

  private *readAndSignal(maxBytes: number): Steps<BufferIsrResult & { data: Uint8Array }> {
    const { kernel } = this.controlBlock;
    const data = this.controlBlock.read(maxBytes);
    if (kernel.spend(kernel.cost.bufferReceiveFromISR)) yield;
    const ok = data.length > 0;
    return { ok, data, woke: ok && (yield* signalFromISR(this.controlBlock, this.controlBlock.writer)) };
  }

  private wake(name: string, end: BufferEnd): Operation<BufferIsrResult> {
    return this.call(name, 'isr', (buffer) => ({
      ok: end.waiter !== undefined,
      woke: wakeFromISR(buffer, end),
    }));
  }
}
