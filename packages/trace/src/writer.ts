import { type Cycles, InputError, type RtosEvent } from '@rtos/core';
import { BLOCK_KINDS, frame, header, preamble, type TraceHeader } from './format/blocks';
import { Encoder } from './format/encoder';
import { isFull, writeRecord } from './format/records';

/** Takes the bytes of a trace, a piece at a time. It may keep the pieces. */
export type ByteSink = (bytes: Uint8Array) => void;

export interface EventWriter {
  write(event: RtosEvent): void;
  end(): void;
}

/** Turns events into bytes, and holds no more than one block of them. */
export class StreamWriter implements EventWriter {
  private readonly encoder = new Encoder();
  private eventCount: number = 0;
  private eventsInBlock: number = 0;
  private lastAt: Cycles = 0;

  constructor(
    private readonly sink: ByteSink,
    contents: TraceHeader,
  ) {
    sink(preamble());
    header.write(this.encoder, contents);
    this.flush(BLOCK_KINDS.header);
  }

  write(event: RtosEvent): void {
    const { at } = event;
    if (this.eventCount === 0 && event.type !== 'reset') throw startedLate();
    if (at < this.lastAt)
      throw new InputError(`Events must be in order of time, but cycle ${at} follows ${this.lastAt}.`);
    // A block's first time counts from reset, so that the block can be read alone.
    writeRecord(this.encoder, event, this.eventsInBlock === 0 ? at : at - this.lastAt);
    this.lastAt = at;
    this.eventCount++;
    if (isFull(++this.eventsInBlock, this.encoder)) this.flush(BLOCK_KINDS.events);
  }

  end(): void {
    if (this.eventCount === 0)
      throw new InputError('There is nothing to trace: the system has not run since recording began.');
    if (this.eventsInBlock > 0) this.flush(BLOCK_KINDS.events);
    this.encoder.whole(this.eventCount);
    this.flush(BLOCK_KINDS.end);
  }

  private flush(kind: number): void {
    this.eventsInBlock = 0;
    this.sink(frame(kind, this.encoder.take()));
  }
}

export function startedLate(): InputError {
  return new InputError(
    'A trace must begin with the "reset" event. Start recording before the system first runs.',
  );
}
