import type { Body, Operation } from '@rtos/core';
import {
  type ByteBuffer,
  createBatchingBuffer,
  createMessageBuffer,
  createStreamBuffer,
  MessageBuffer,
  StreamBuffer,
  type StreamBufferOptions,
} from '@rtos/stream-buffer';
import type { Rtos } from '@rtos/system';
import type { CallSite } from '../running/call-site';
import type { Variable } from '../running/variable';
import { act, type Binder, type CallDefinition, family, fromISR, isNull } from './definition';

type Create = (rtos: Rtos, options: StreamBufferOptions) => Operation<ByteBuffer>;

const CALLBACKS = 'onSent<xStreamBuffer xIsInsideISR>?, onReceived<xStreamBuffer xIsInsideISR>?';

/** The four forms of a creating call. Only a stream has a trigger level. */
function creations(name: string, create: Create, hasTrigger: boolean): CallDefinition[] {
  const first = hasTrigger ? 'size, triggerLevel' : 'size';
  const bind: Binder = (site, size, ...rest) =>
    act(
      () => {
        const [onSent, onReceived] = site.callName.endsWith('Callback') ? rest.slice(-2) : [];
        const own = { address: 0 };
        const callback = (code: Variable | undefined): Body<[boolean]> | undefined =>
          code === undefined || isNull(code)
            ? undefined
            : (inside) =>
                site.runtime.invoke(code.name, { xStreamBuffer: own.address, xIsInsideISR: inside ? 1 : 0 });
        const triggerLevel = hasTrigger ? rest[0]?.value : undefined;
        return withAddressIn(
          own,
          create(site.rtos, {
            ...site.creation,
            size: size.value,
            triggerLevel,
            onSent: callback(onSent),
            onReceived: callback(onReceived),
          }),
        );
      },
      (buffer) => site.objects.buffers.add(buffer.address, buffer, site.targetName ?? ''),
    );
  return [
    ...family(['useStreamBuffers'], {
      [`${name}(${first})`]: bind,
      [`${name}Static(${first}, *storage, *buffer)`]: bind,
    }),
    ...family(['useStreamBuffers', 'useStreamBufferCallbacks'], {
      [`${name}WithCallback(${first}, ${CALLBACKS})`]: bind,
      [`${name}StaticWithCallback(${first}, *storage, *buffer, ${CALLBACKS})`]: bind,
    }),
  ];
}

function* withAddressIn(
  own: { address: number },
  creation: Operation<ByteBuffer>,
): Generator<void, ByteBuffer, void> {
  const buffer = yield* creation;
  own.address = buffer.address;
  return buffer;
}

/** Each byte is one more than the last. More than the buffer holds is all the same to it, so that much is not built. */
function bytesFor(buffer: ByteBuffer, first: Variable, length: Variable): ArrayLike<number> {
  if (buffer.kind === 'message-buffer' && length.value > buffer.spaces + buffer.bytesAvailable)
    return { length: length.value };
  const bytes = new Uint8Array(Math.min(length.value, buffer.spaces + buffer.bytesAvailable + 1));
  return bytes.map((_, index) => first.value + index);
}

/** Gives how many bytes there were. */
function storeChecksum(output: Variable, data: Uint8Array): number {
  output.value = data.reduce((sum, byte) => (Math.imul(sum, 31) + byte) >>> 0, 0);
  return data.length;
}

const getter =
  (read: (buffer: ByteBuffer) => number | boolean): Binder =>
  (site, buffer) =>
    act(() => site.query('none', site.buffer(buffer), read));

const asStream = (site: CallSite, handle: Variable): StreamBuffer =>
  new StreamBuffer(site.buffer(handle).controlBlock);

/** Each stands for the stream buffer's call and the message buffer's. */
const SHARED: Readonly<Record<string, Binder>> = {
  'x#Send(buffer, firstByte, length, wait)': (site, handle, first, length, wait) =>
    act(() => {
      const buffer = site.buffer(handle);
      return buffer.send(bytesFor(buffer, first, length), wait.value);
    }),
  'x#SendFromISR(buffer, firstByte, length, &woken?)': (site, handle, first, length, woken) =>
    fromISR(
      woken,
      () => {
        const buffer = site.buffer(handle);
        return buffer.sendFromISR(bytesFor(buffer, first, length));
      },
      ({ written }) => written,
    ),
  'x#Receive(buffer, &checksum, length, wait)': (site, buffer, checksum, length, wait) =>
    act(
      () => site.buffer(buffer).receive(length.value, wait.value),
      (data) => storeChecksum(checksum, data),
    ),
  'x#ReceiveFromISR(buffer, &checksum, length, &woken?)': (site, buffer, checksum, length, woken) =>
    fromISR(
      woken,
      () => site.buffer(buffer).receiveFromISR(length.value),
      ({ data }) => storeChecksum(checksum, data),
    ),
  'x#SendCompletedFromISR(buffer, &woken?)': (site, buffer, woken) =>
    fromISR(woken, () => site.buffer(buffer).sendCompletedFromISR()),
  'x#ReceiveCompletedFromISR(buffer, &woken?)': (site, buffer, woken) =>
    fromISR(woken, () => site.buffer(buffer).receiveCompletedFromISR()),
  'x#Reset(buffer)': (site, buffer) => act(() => site.buffer(buffer).reset()),
  'x#ResetFromISR(buffer)': (site, buffer) => act(() => site.buffer(buffer).resetFromISR()),
  'x#SpacesAvailable(buffer)': getter(({ spaces }) => spaces),
  'x#IsEmpty(buffer)': getter(({ isEmpty }) => isEmpty),
  'x#IsFull(buffer)': getter(({ isFull }) => isFull),
  'void v#Delete(buffer)': (site, buffer) => act(() => site.buffer(buffer).delete()),
};

const sharedAs = (kind: string): Record<string, Binder> =>
  Object.fromEntries(Object.entries(SHARED).map(([prototype, bind]) => [prototype.replace('#', kind), bind]));

export const BUFFER_CALLS: readonly CallDefinition[] = [
  ...creations('xStreamBufferCreate', createStreamBuffer, true),
  ...creations('xStreamBatchingBufferCreate', createBatchingBuffer, true),
  ...creations('xMessageBufferCreate', createMessageBuffer, false),
  ...family(['useStreamBuffers'], {
    ...sharedAs('StreamBuffer'),
    ...sharedAs('MessageBuffer'),
    'xMessageBufferSpaceAvailable(buffer)': getter(({ spaces }) => spaces),
    'xStreamBufferBytesAvailable(buffer)': getter(({ bytesAvailable }) => bytesAvailable),
    'xMessageBufferNextLengthBytes|xStreamBufferNextMessageLengthBytes(buffer)': getter(
      ({ block }) => new MessageBuffer(block).nextLength,
    ),
    'xStreamBufferSetTriggerLevel(buffer, level)': (site, buffer, level) =>
      act(() => asStream(site, buffer).setTriggerLevel(level.value)),
    'uxStreamBufferGetStreamBufferNotificationIndex(buffer)': getter(
      ({ notificationIndex }) => notificationIndex,
    ),
    'void vStreamBufferSetStreamBufferNotificationIndex(buffer, index)': (site, buffer, index) =>
      act(() => site.buffer(buffer).setNotificationIndex(index.value)),
  }),
];
