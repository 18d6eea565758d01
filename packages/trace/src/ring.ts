import { InputError, type RtosEvent } from '@rtos/core';
import { Replay } from '@rtos/replay';
import { ChunkWriter } from './chunk-writer';
import { checkpointSpacing } from './checkpoints';
import type { FileNamer } from './format/encoder';
import { TRACE_EVENTS } from './format/limits';
import { readRecords } from './format/records';
import { type ByteSink, type EventWriter, type SourceReader, StreamWriter } from './writer';

/** A checkpoint, and the chunks that follow it. */
interface Stretch {
  readonly firstIndex: number;
  readonly recap: readonly RtosEvent[];
  readonly payloads: Uint8Array[];
}

/**
 * Keeps the last events of a run, and the state that the ones before them left. It writes nothing until the end. The
 * events are kept encoded, since holding them as objects costs more in garbage collection than encoding does.
 */
export class RingWriter implements EventWriter {
  private readonly replay = new Replay();
  private readonly chunks = new ChunkWriter((payload) => this.keep(payload));
  private readonly stretches: Stretch[] = [{ firstIndex: 0, recap: [], payloads: [] }];

  constructor(
    private readonly sink: ByteSink,
    private readonly design: string,
    private readonly size: number,
    private readonly nameFile?: FileNamer,
  ) {
    if (!Number.isInteger(size) || size < 1 || size > TRACE_EVENTS) {
      throw new InputError(`A ring buffer keeps from 1 to ${TRACE_EVENTS} events, not ${size}.`);
    }
  }

  write(event: RtosEvent): void {
    this.replay.apply(event);
    this.chunks.write(event);
  }

  writerOf(): (event: RtosEvent) => void {
    return (event) => this.write(event);
  }

  end(sources?: SourceReader): void {
    this.chunks.end();
    const droppedEvents = Math.max(0, this.chunks.eventCount - this.size);
    const oldest = this.stretches[0] as Stretch;
    const events = this.eventsKept();
    const dropped = new Replay(oldest.recap);
    for (let index = oldest.firstIndex; index < droppedEvents; index++)
      dropped.apply(events.next().value as RtosEvent);

    const recap = droppedEvents > 0 ? dropped.recap() : [];
    const header = { design: this.design, droppedEvents, recapEvents: recap.length };
    const writer = new StreamWriter(this.sink, header, this.nameFile);
    for (const event of recap) writer.write(event);
    for (const event of events) writer.write(event);
    writer.end(sources);
  }

  private keep(payload: Uint8Array): void {
    const { stretches } = this;
    const { eventCount } = this.chunks;
    const latest = stretches.at(-1) as Stretch;
    latest.payloads.push(payload.slice());
    if (eventCount - latest.firstIndex >= checkpointSpacing(latest.recap)) {
      stretches.push({ firstIndex: eventCount, recap: this.replay.recap(), payloads: [] });
    }
    while ((stretches[1]?.firstIndex ?? Infinity) <= eventCount - this.size) stretches.shift();
  }

  private *eventsKept(): Generator<RtosEvent, void> {
    for (const { payloads } of this.stretches)
      for (const payload of payloads) yield* readRecords(payload).events;
  }
}
