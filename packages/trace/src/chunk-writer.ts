import { type Cycles, type EventType, InputError, type RtosEvent } from '@rtos/core';
import { Encoder, type FileNamer } from './format/encoder';
import { isFull, kindOf, type RecordWriter } from './format/records';

/** Packs events into the payloads of chunks, and holds no more than one. */
export class ChunkWriter {
  eventCount: number = 0;
  private readonly encoder: Encoder;
  private eventsInChunk: number = 0;
  private lastAt: Cycles = 0;

  /** The payload is good only until `take` returns. */
  constructor(
    private readonly take: (payload: Uint8Array) => void,
    nameFile?: FileNamer,
  ) {
    this.encoder = new Encoder(nameFile);
  }

  write(event: RtosEvent): void {
    this.record(kindOf(event.type).write, event);
  }

  /** `write` for one type of event, with the type looked up once. */
  writerOf(type: EventType): (event: RtosEvent) => void {
    const { write } = kindOf(type);
    return (event) => this.record(write, event);
  }

  end(): void {
    if (this.eventCount === 0)
      throw new InputError('There is nothing to trace: the system has not run since recording began.');
    if (this.eventsInChunk > 0) this.flush();
  }

  private record(write: RecordWriter, event: RtosEvent): void {
    const { at } = event;
    if (this.eventCount === 0 && event.type !== 'reset') {
      throw new InputError(
        'A trace must begin with the "reset" event. Start recording before the system first runs.',
      );
    }
    if (at < this.lastAt)
      throw new InputError(`Events must be in order of time, but cycle ${at} follows ${this.lastAt}.`);
    // A chunk's first time counts from reset, so that the chunk can be read alone.
    write(this.encoder, event, this.eventsInChunk === 0 ? at : at - this.lastAt);
    this.lastAt = at;
    this.eventCount++;
    if (isFull(++this.eventsInChunk, this.encoder)) this.flush();
  }

  private flush(): void {
    this.eventsInChunk = 0;
    this.take(this.encoder.take());
  }
}
