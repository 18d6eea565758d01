import type { Address, Body, Steps } from '@rtos/core';
import {
  type ByteBuffer,
  createBatchingBuffer,
  createMessageBuffer,
  createStreamBuffer,
  MessageBuffer,
  StreamBuffer,
} from '@rtos/stream-buffer';
import type { ServedRun } from '../served-run';
import { type Answer, fromISR, getter, type Services, staticBuffers } from '../service';

/** By the numbers of `sbTYPE_…`. Before there was a third kind, the argument said whether it is a message buffer. */
const CREATORS = [createStreamBuffer, createMessageBuffer, createBatchingBuffer];

/** The macros with which a configuration takes over waking the other end: from a task, and from an interrupt. */
const ON_SENT = ['sbSEND_COMPLETED', 'sbSEND_COMPLETE_FROM_ISR'];
const ON_RECEIVED = ['sbRECEIVE_COMPLETED', 'sbRECEIVE_COMPLETED_FROM_ISR'];

interface BufferRequest {
  readonly size: number;
  readonly triggerLevel: number;
  readonly type: number;
  readonly onSent: Address;
  readonly onReceived: Address;
  readonly storage?: Address;
  readonly controlBlock?: Address;
}

const bufferIn = (run: ServedRun, handle: Address): ByteBuffer => run.find(run.objects.buffers, handle);

function* create(run: ServedRun, request: BufferRequest): Steps<Address> {
  const { size, triggerLevel, type, storage, controlBlock } = request;
  const { rtos, pointers, structs } = run;
  if (storage !== undefined) pointers.checkTarget(storage, size);
  const options = { ...run.creation(rtos.kernel.sizes.streamBuffer, controlBlock), size, triggerLevel };
  const buffer: ByteBuffer = yield* (CREATORS[type] ?? createMessageBuffer)(rtos, options);
  const { address, controlBlock: state } = buffer;
  // Older kernels have no such arguments, and no such setting either.
  const given = (code: Address): Address => (rtos.settings.useStreamBufferCallbacks ? code : 0);
  Object.assign(state.reader, callbacksOf(run, address, given(request.onSent), ON_SENT));
  Object.assign(state.writer, callbacksOf(run, address, given(request.onReceived), ON_RECEIVED));
  if (state.lengthBytes > 0) state.lengthBytes = structs.messageLengthBytes;
  state.onRead = (data) => pointers.target(run.callState.target, data.length).set(data);
  run.storages.set(address, storage ?? 0);
  return run.objects.buffers.add(address, buffer, '');
}

/** What runs in place of waking a task: the buffer's own callback, or else the configuration's macro. */
function callbacksOf(
  run: ServedRun,
  buffer: Address,
  callback: Address,
  macros: readonly string[],
): { callback?: Body; callbackFromISR?: Body } {
  if (callback !== 0) {
    return {
      callback: () => run.callBack(callback, buffer, 0, 0),
      callbackFromISR: () => run.callBack(callback, buffer, 1, run.callState.woken),
    };
  }
  const [inTask, inInterrupt] = macros.map((name) => run.file.macros.functionFor(name));
  return {
    ...(inTask !== undefined && { callback: () => run.callBack(inTask, buffer) }),
    ...(inInterrupt !== undefined && {
      callbackFromISR: () => run.callBack(inInterrupt, buffer, run.callState.woken),
    }),
  };
}

function* receive(
  run: ServedRun,
  buffer: Address,
  target: Address,
  size: number,
  ticks: number,
): Steps<Answer> {
  run.callState.target = target;
  return (yield* bufferIn(run, buffer).receive(size, ticks)).length;
}

export const BUFFER_SERVICES: Services = {
  xStreamBufferGenericCreate: (run, size, triggerLevel, type, onSent, onReceived) =>
    create(run, { size, triggerLevel, type, onSent, onReceived }),
  xStreamBufferGenericCreateStatic: (
    run,
    size,
    triggerLevel,
    type,
    storage,
    controlBlock,
    onSent,
    onReceived,
  ) => create(run, { size, triggerLevel, type, storage, controlBlock, onSent, onReceived }),
  vStreamBufferDelete: (run, buffer) => bufferIn(run, buffer).delete(),
  xStreamBufferSend: (run, buffer, data, size, ticks) =>
    bufferIn(run, buffer).send(run.pointers.source(data, size), ticks),
  xStreamBufferReceive: receive,
  xStreamBufferSendFromISR(run, buffer, data, size, woken) {
    run.callState.woken = woken;
    return fromISR(
      run,
      woken,
      bufferIn(run, buffer).sendFromISR(run.pointers.source(data, size)),
      ({ written }) => written,
    );
  },
  xStreamBufferReceiveFromISR(run, buffer, target, size, woken) {
    Object.assign(run.callState, { target, woken });
    return fromISR(run, woken, bufferIn(run, buffer).receiveFromISR(size), ({ data }) => data.length);
  },
  xStreamBufferSendCompletedFromISR: (run, buffer, woken) =>
    fromISR(run, woken, bufferIn(run, buffer).sendCompletedFromISR()),
  xStreamBufferReceiveCompletedFromISR: (run, buffer, woken) =>
    fromISR(run, woken, bufferIn(run, buffer).receiveCompletedFromISR()),
  xStreamBufferReset: (run, buffer) => bufferIn(run, buffer).reset(),
  xStreamBufferResetFromISR: (run, buffer) => bufferIn(run, buffer).resetFromISR(),
  xStreamBufferSetTriggerLevel: (run, buffer, bytes) =>
    new StreamBuffer(bufferIn(run, buffer).controlBlock).setTriggerLevel(bytes),
  vStreamBufferSetStreamBufferNotificationIndex: (run, buffer, index) =>
    bufferIn(run, buffer).setNotificationIndex(index),
  vStreamBufferSetStreamBufferNumber: (run, buffer, number) => bufferIn(run, buffer).setNumber(number),

  xStreamBufferIsFull: getter('none', bufferIn, ({ isFull }) => isFull),
  xStreamBufferIsEmpty: getter('none', bufferIn, ({ isEmpty }) => isEmpty),
  xStreamBufferSpacesAvailable: getter('none', bufferIn, ({ spaces }) => spaces),
  xStreamBufferBytesAvailable: getter('none', bufferIn, ({ bytesAvailable }) => bytesAvailable),
  xStreamBufferNextMessageLengthBytes: getter(
    'none',
    bufferIn,
    (buffer) => buffer instanceof MessageBuffer && buffer.nextLength,
  ),
  uxStreamBufferGetStreamBufferNotificationIndex: getter(
    'none',
    bufferIn,
    ({ notificationIndex }) => notificationIndex,
  ),
  uxStreamBufferGetStreamBufferNumber: getter('none', bufferIn, ({ number }) => number),
  ucStreamBufferGetStreamBufferType: getter('none', bufferIn, ({ kind }) => kind === 'message-buffer'),
  xStreamBufferGetStaticBuffers: staticBuffers(
    bufferIn,
    ({ address }, run) => run.storages.get(address) ?? 0,
  ),
};
