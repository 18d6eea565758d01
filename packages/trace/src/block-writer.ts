import { type Cycles, type EventType, InputError, type RtosEvent } from '@rtos/core';
import { Encoder, type FileNamer } from './format/encoder';
import { isFull, kindOf, writeRecordHead } from './format/records';

/** Packs events into the payloads of blocks, and holds no more than one. */
export class BlockWriter {
  eventCount: number = 0;
  private readonly encoder: Encoder;
  private eventsInBlock: number = 0;
  private lastAt: Cycles = 0;

  /** The payload is good only until `take` returns. */
  constructor(
    private readonly take: (payload: Uint8Array) => void,
    nameFile?: FileNamer,
  ) {
    this.encoder = new Encoder(nameFile);
  }

  write(event: RtosEvent): void {
    const { code, write } = kindOf(event.type);
    this.open(code, event.at);
    write(this.encoder, event);
    this.close();
  }

  /** `write` for one type of event, with the type looked up once. */
  writerOf(type: EventType): (event: RtosEvent) => void {
    const { code, write } = kindOf(type);
    const { encoder } = this;
    return (event) => {
      this.open(code, event.at);
      write(encoder, event);
      this.close();
    };
  }

  end(): void {
    if (this.eventCount === 0)
      throw new InputError('There is nothing to trace: the system has not run since recording began.');
    if (this.eventsInBlock > 0) this.flush();
  }

  private open(code: number, at: Cycles): void {
    if (this.eventCount === 0 || at < this.lastAt) this.checkOrder(code, at);
    // A block's first time counts from reset, so that the block can be read alone.
    writeRecordHead(this.encoder, code, this.eventsInBlock === 0 ? at : at - this.lastAt);
    this.lastAt = at;
  }

  private checkOrder(code: number, at: Cycles): void {
    if (this.eventCount === 0 && code !== kindOf('reset').code) {
      throw new InputError(
        'A trace must begin with the "reset" event. Start recording before the system first runs.',
      );
    }
    if (at < this.lastAt)
      throw new InputError(`Events must be in order of time, but cycle ${at} follows ${this.lastAt}.`);
  }

  private close(): void {
    this.eventCount++;
    if (isFull(++this.eventsInBlock, this.encoder)) this.flush();
  }

  private flush(): void {
    this.eventsInBlock = 0;
    this.take(this.encoder.take());
  }
}
