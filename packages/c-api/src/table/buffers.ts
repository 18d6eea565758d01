import { type CHeader, header } from './declaration';

const FUNCTIONS = `
  [configUSE_STREAM_BUFFERS]
  size_t xStreamBufferSend(StreamBufferHandle_t buffer, const void *data, size_t bytes, TickType_t wait)
  size_t xStreamBufferSendFromISR(StreamBufferHandle_t buffer, const void *data, size_t bytes, BaseType_t *woken)
  size_t xStreamBufferReceive(StreamBufferHandle_t buffer, void *data, size_t bytes, TickType_t wait)
  size_t xStreamBufferReceiveFromISR(StreamBufferHandle_t buffer, void *data, size_t bytes, BaseType_t *woken)
  BaseType_t xStreamBufferSendCompletedFromISR(StreamBufferHandle_t buffer, BaseType_t *woken)
  BaseType_t xStreamBufferReceiveCompletedFromISR(StreamBufferHandle_t buffer, BaseType_t *woken)
  void vStreamBufferDelete(StreamBufferHandle_t buffer)
  BaseType_t xStreamBufferReset(StreamBufferHandle_t buffer)
  BaseType_t xStreamBufferResetFromISR(StreamBufferHandle_t buffer)
  BaseType_t xStreamBufferIsFull(StreamBufferHandle_t buffer)
  BaseType_t xStreamBufferIsEmpty(StreamBufferHandle_t buffer)
  size_t xStreamBufferSpacesAvailable(StreamBufferHandle_t buffer)
  size_t xStreamBufferBytesAvailable(StreamBufferHandle_t buffer)
  size_t xStreamBufferNextMessageLengthBytes(StreamBufferHandle_t buffer)
  BaseType_t xStreamBufferSetTriggerLevel(StreamBufferHandle_t buffer, size_t bytes)
  UBaseType_t uxStreamBufferGetStreamBufferNotificationIndex(StreamBufferHandle_t buffer)
  void vStreamBufferSetStreamBufferNotificationIndex(StreamBufferHandle_t buffer, UBaseType_t index)
  [configUSE_STREAM_BUFFERS configSUPPORT_DYNAMIC_ALLOCATION]
  StreamBufferHandle_t xStreamBufferGenericCreate(size_t size, size_t triggerLevel, BaseType_t type, StreamBufferCallbackFunction_t onSent, StreamBufferCallbackFunction_t onReceived)
  [configUSE_STREAM_BUFFERS configSUPPORT_STATIC_ALLOCATION]
  StreamBufferHandle_t xStreamBufferGenericCreateStatic(size_t size, size_t triggerLevel, BaseType_t type, uint8_t *storage, StaticStreamBuffer_t *buffer, StreamBufferCallbackFunction_t onSent, StreamBufferCallbackFunction_t onReceived)
  BaseType_t xStreamBufferGetStaticBuffers(StreamBufferHandle_t buffer, uint8_t **storage, StaticStreamBuffer_t **controlBlock)
  [configUSE_STREAM_BUFFERS configUSE_TRACE_FACILITY]
  void vStreamBufferSetStreamBufferNumber(StreamBufferHandle_t buffer, UBaseType_t number)
  UBaseType_t uxStreamBufferGetStreamBufferNumber(StreamBufferHandle_t buffer)
  uint8_t ucStreamBufferGetStreamBufferType(StreamBufferHandle_t buffer)
`;

const STREAM_MACROS = `
  xStreamBufferCreate(size, triggerLevel) = xStreamBufferGenericCreate(size, triggerLevel, sbTYPE_STREAM_BUFFER, NULL, NULL)
  xStreamBufferCreateWithCallback(size, triggerLevel, onSent, onReceived) = xStreamBufferGenericCreate(size, triggerLevel, sbTYPE_STREAM_BUFFER, onSent, onReceived)
  xStreamBufferCreateStatic(size, triggerLevel, storage, buffer) = xStreamBufferGenericCreateStatic(size, triggerLevel, sbTYPE_STREAM_BUFFER, storage, buffer, NULL, NULL)
  xStreamBufferCreateStaticWithCallback(size, triggerLevel, storage, buffer, onSent, onReceived) = xStreamBufferGenericCreateStatic(size, triggerLevel, sbTYPE_STREAM_BUFFER, storage, buffer, onSent, onReceived)
  xStreamBatchingBufferCreate(size, triggerLevel) = xStreamBufferGenericCreate(size, triggerLevel, sbTYPE_STREAM_BATCHING_BUFFER, NULL, NULL)
  xStreamBatchingBufferCreateWithCallback(size, triggerLevel, onSent, onReceived) = xStreamBufferGenericCreate(size, triggerLevel, sbTYPE_STREAM_BATCHING_BUFFER, onSent, onReceived)
  xStreamBatchingBufferCreateStatic(size, triggerLevel, storage, buffer) = xStreamBufferGenericCreateStatic(size, triggerLevel, sbTYPE_STREAM_BATCHING_BUFFER, storage, buffer, NULL, NULL)
  xStreamBatchingBufferCreateStaticWithCallback(size, triggerLevel, storage, buffer, onSent, onReceived) = xStreamBufferGenericCreateStatic(size, triggerLevel, sbTYPE_STREAM_BATCHING_BUFFER, storage, buffer, onSent, onReceived)
`;

const MESSAGE_MACROS = `
  xMessageBufferCreate(size) = xStreamBufferGenericCreate(size, 0, sbTYPE_MESSAGE_BUFFER, NULL, NULL)
  xMessageBufferCreateWithCallback(size, onSent, onReceived) = xStreamBufferGenericCreate(size, 0, sbTYPE_MESSAGE_BUFFER, onSent, onReceived)
  xMessageBufferCreateStatic(size, storage, buffer) = xStreamBufferGenericCreateStatic(size, 0, sbTYPE_MESSAGE_BUFFER, storage, buffer, NULL, NULL)
  xMessageBufferCreateStaticWithCallback(size, storage, buffer, onSent, onReceived) = xStreamBufferGenericCreateStatic(size, 0, sbTYPE_MESSAGE_BUFFER, storage, buffer, onSent, onReceived)
  xMessageBufferSend(buffer, data, bytes, wait) = xStreamBufferSend(buffer, data, bytes, wait)
  xMessageBufferSendFromISR(buffer, data, bytes, woken) = xStreamBufferSendFromISR(buffer, data, bytes, woken)
  xMessageBufferReceive(buffer, data, bytes, wait) = xStreamBufferReceive(buffer, data, bytes, wait)
  xMessageBufferReceiveFromISR(buffer, data, bytes, woken) = xStreamBufferReceiveFromISR(buffer, data, bytes, woken)
  xMessageBufferSendCompletedFromISR(buffer, woken) = xStreamBufferSendCompletedFromISR(buffer, woken)
  xMessageBufferReceiveCompletedFromISR(buffer, woken) = xStreamBufferReceiveCompletedFromISR(buffer, woken)
  xMessageBufferGetStaticBuffers(buffer, storage, controlBlock) = xStreamBufferGetStaticBuffers(buffer, storage, controlBlock)
  xMessageBufferIsFull(buffer) = xStreamBufferIsFull(buffer)
  xMessageBufferIsEmpty(buffer) = xStreamBufferIsEmpty(buffer)
  xMessageBufferReset(buffer) = xStreamBufferReset(buffer)
  xMessageBufferResetFromISR(buffer) = xStreamBufferResetFromISR(buffer)
  xMessageBufferSpacesAvailable(buffer) = xStreamBufferSpacesAvailable(buffer)
  vMessageBufferDelete(buffer) = vStreamBufferDelete(buffer)
  xMessageBufferSpaceAvailable(buffer) = xStreamBufferSpacesAvailable(buffer)
  xMessageBufferNextLengthBytes(buffer) = xStreamBufferNextMessageLengthBytes(buffer)
`;

export const STREAM_BUFFER: CHeader = header('stream_buffer', FUNCTIONS, STREAM_MACROS);
export const MESSAGE_BUFFER: CHeader = header('message_buffer', '', MESSAGE_MACROS);
