import type { Bus } from '@rtos/bus';
import { EVENT_TYPES, type RtosEvent } from '@rtos/core';
import { RingWriter } from './ring';
import { type ByteSink, type EventWriter, StreamWriter } from './writer';

export interface TraceOptions {
  /** The name of the design's file, for whoever opens the trace. */
  readonly design?: string;
  /** Keeps only this many events from the end of the run, behind a recap of the state before them. */
  readonly keepLast?: number;
  /** The name to store for a source file, such as a path that is the same on every machine. */
  readonly nameFile?: (file: string) => string;
  /** Asked at the end for source files to store. Without it, a trace holds only their names. */
  readonly sources?: () => Iterable<{ readonly file: string; readonly text: string }>;
  /** False leaves out the arguments of calls, which speeds up a run that does little else. */
  readonly callArguments?: boolean;
}

export interface Recording<Result = void> {
  /** Stops recording and completes the trace. Throws whatever went wrong on the way, as a subscriber cannot. */
  finish(): Result;
}

/** Records a run, and hands the bytes to `sink` as they come. Call it before the system first runs. */
export function streamTrace(bus: Bus, sink: ByteSink, options: TraceOptions = {}): Recording {
  const writer = writerFor(sink, options);
  let failure: { error: unknown } | undefined;
  const types = EVENT_TYPES.filter((type) => type !== 'callArguments' || options.callArguments !== false);
  const handlers = types.map((type) => {
    const write = writer.writerOf(type);
    const handle = (event: RtosEvent): void => {
      try {
        write(event);
      } catch (error) {
        failure = { error };
        subscription.unsubscribe();
      }
    };
    return [type, handle] as const;
  });
  const subscription = bus.handle(Object.fromEntries(handlers));
  return {
    finish(): void {
      if (failure) throw failure.error;
      if (subscription.closed) return;
      subscription.unsubscribe();
      writer.end(options.sources);
    },
  };
}

/**
 * Records a run in memory.
 *
 * @example
 * const recording = recordTrace(system.bus, { design: 'uart.yaml' });
 * system.run();
 * const trace = readTrace(recording.finish());
 */
export function recordTrace(bus: Bus, options: TraceOptions = {}): Recording<Uint8Array<ArrayBuffer>> {
  const pieces: Uint8Array[] = [];
  const recording = streamTrace(bus, (piece) => pieces.push(piece), options);
  return {
    finish(): Uint8Array<ArrayBuffer> {
      recording.finish();
      return joined(pieces);
    },
  };
}

/** The trace of events that are already at hand. */
export function encodeTrace(
  events: Iterable<RtosEvent>,
  options: TraceOptions = {},
): Uint8Array<ArrayBuffer> {
  const pieces: Uint8Array[] = [];
  const writer = writerFor((piece) => pieces.push(piece), options);
  for (const event of events) writer.write(event);
  writer.end(options.sources);
  return joined(pieces);
}

function writerFor(sink: ByteSink, { design = '', keepLast, nameFile }: TraceOptions): EventWriter {
  if (keepLast !== undefined) return new RingWriter(sink, design, keepLast, nameFile);
  return new StreamWriter(sink, { design, droppedEvents: 0, recapEvents: 0 }, nameFile);
}

function joined(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    bytes.set(piece, offset);
    offset += piece.length;
  }
  return bytes;
}
