export {
  createBatchingBuffer,
  createMessageBuffer,
  createStreamBuffer,
  MessageBuffer,
  type MessageBufferOptions,
  StreamBuffer,
  type StreamBufferOptions,
} from './buffers';
export { type BufferIsrResult, ByteBuffer } from './byte-buffer';
