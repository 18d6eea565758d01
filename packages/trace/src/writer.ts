import type { EventType, RtosEvent } from '@rtos/core';
import { ChunkWriter } from './chunk-writer';
import {
  CHUNK_KINDS,
  frame,
  header,
  preamble,
  type SourceFile,
  sourceFile,
  type TraceHeader,
} from './format/chunks';
import { type Codec, whole } from './format/codecs';
import { Encoder, type FileNamer } from './format/encoder';
import { TEXT_LENGTH } from './format/limits';

/** Takes the bytes of a trace, a piece at a time. It may keep the pieces. */
export type ByteSink = (bytes: Uint8Array) => void;

/** Gives the source files to store, once the events have named them all. */
export type SourceReader = () => Iterable<SourceFile>;

export interface EventWriter {
  write(event: RtosEvent): void;
  writerOf(type: EventType): (event: RtosEvent) => void;
  end(sources?: SourceReader): void;
}

/** Writes a whole file as its events come. */
export class StreamWriter extends ChunkWriter {
  constructor(
    private readonly sink: ByteSink,
    contents: TraceHeader,
    nameFile?: FileNamer,
  ) {
    super((payload) => sink(frame(CHUNK_KINDS.events, payload)), nameFile);
    sink(preamble());
    sink(chunkOf(CHUNK_KINDS.header, header, contents));
  }

  override end(sources?: SourceReader): void {
    super.end();
    for (const source of sources?.() ?? []) {
      if (source.text.length <= TEXT_LENGTH) this.sink(chunkOf(CHUNK_KINDS.source, sourceFile, source));
    }
    this.sink(chunkOf(CHUNK_KINDS.end, whole, this.eventCount));
  }
}

function chunkOf<Value>(kind: number, codec: Codec<Value>, value: Value): Uint8Array {
  const encoder = new Encoder();
  codec.write(encoder, value);
  return frame(kind, encoder.take());
}
