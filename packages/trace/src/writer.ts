import type { EventType, RtosEvent } from '@rtos/core';
import { BlockWriter } from './block-writer';
import { BLOCK_KINDS, frame, header, preamble, type TraceHeader } from './format/blocks';
import { type Codec, whole } from './format/codecs';
import { Encoder, type FileNamer } from './format/encoder';

/** Takes the bytes of a trace, a piece at a time. It may keep the pieces. */
export type ByteSink = (bytes: Uint8Array) => void;

export interface EventWriter {
  write(event: RtosEvent): void;
  writerOf(type: EventType): (event: RtosEvent) => void;
  end(): void;
}

/** Writes a whole file as its events come. */
export class StreamWriter extends BlockWriter {
  constructor(
    private readonly sink: ByteSink,
    contents: TraceHeader,
    nameFile?: FileNamer,
  ) {
    super((payload) => sink(frame(BLOCK_KINDS.events, payload)), nameFile);
    sink(preamble());
    sink(blockOf(BLOCK_KINDS.header, header, contents));
  }

  override end(): void {
    super.end();
    this.sink(blockOf(BLOCK_KINDS.end, whole, this.eventCount));
  }
}

function blockOf<Value>(kind: number, codec: Codec<Value>, value: Value): Uint8Array {
  const encoder = new Encoder();
  codec.write(encoder, value);
  return frame(kind, encoder.take());
}
