import { InputError, type RtosEvent } from '@rtos/core';
import { Replay } from '@rtos/replay';
import { TRACE_EVENTS } from './format/limits';
import { type ByteSink, type EventWriter, startedLate, StreamWriter } from './writer';

/** How often the replay of dropped events is made to let go of deleted tasks and objects. */
const TIDY_EVERY_EVENTS = 1 << 20;

/** Keeps the last events of a run, and the state that the ones before them left. It writes nothing until the end. */
export class RingWriter implements EventWriter {
  private readonly kept: RtosEvent[] = [];
  private readonly dropped = new Replay();
  private droppedEvents: number = 0;
  private oldest: number = 0;

  constructor(
    private readonly sink: ByteSink,
    private readonly design: string,
    private readonly size: number,
  ) {
    if (!Number.isInteger(size) || size < 1 || size > TRACE_EVENTS) {
      throw new InputError(`A ring buffer keeps from 1 to ${TRACE_EVENTS} events, not ${size}.`);
    }
  }

  write(event: RtosEvent): void {
    const { kept } = this;
    if (kept.length === 0 && event.type !== 'reset') throw startedLate();
    if (kept.length < this.size) return void kept.push(event);
    this.dropped.apply(kept[this.oldest] as RtosEvent);
    kept[this.oldest] = event;
    if (++this.oldest === this.size) this.oldest = 0;
    if (++this.droppedEvents % TIDY_EVERY_EVENTS === 0) this.dropped.recap();
  }

  end(): void {
    const { design, droppedEvents, kept, oldest } = this;
    const recap = droppedEvents > 0 ? this.dropped.recap() : [];
    const writer = new StreamWriter(this.sink, { design, droppedEvents, recapEvents: recap.length });
    for (const events of [recap, kept.slice(oldest), kept.slice(0, oldest)]) {
      for (const event of events) writer.write(event);
    }
    writer.end();
  }
}
