export type LogFormat = 'csv' | 'mtrace' | 'mbed' | 'esp-idf' | 'prints' | 'pattern';

/** Whether a log's sizes are what was asked for, or whole blocks with their header and padding. */
export type SizeReading = 'requested' | 'block';

/** How often something happened, and its first few cases. */
export interface Tally<Case> {
  readonly count: number;
  readonly first: readonly Case[];
}

export interface LoggedBlock {
  readonly line: number;
  readonly id: string;
  /** As the log gives it. */
  readonly size: number;
}

/** What reading a log showed, whichever heap it is played on. */
export interface LogSummary {
  readonly format: LogFormat;
  /** How the lines were read, where they left a choice: such as `sizes in hexadecimal`. */
  readonly reading?: string;
  /** Every line is one or the other. */
  readonly lines: { readonly used: number; readonly skipped: number };
  readonly allocations: number;
  readonly frees: number;
  readonly sizes: { readonly reading: SizeReading; readonly reason: string };
  /** Skipped lines that look like operations. */
  readonly damagedLines: Tally<{ readonly line: number; readonly reason: string }>;
  /** Frees of what is not allocated. They are left out of a replay. */
  readonly unknownFrees: Tally<{ readonly line: number; readonly id: string }>;
  /** Allocations of an id that is still allocated. The earlier block is taken as freed just before. */
  readonly reusedIds: Tally<{ readonly line: number; readonly id: string }>;
  /** Allocations that gave NULL on the device. They are left out of a replay. */
  readonly failedOnDevice: Tally<{ readonly line: number; readonly size: number }>;
  /** In the order of their lines. */
  readonly neverFreed: Tally<LoggedBlock> & { readonly bytes: number };
}

/** The size of an operation that frees. */
export const FREE = -1;

/** A log's operations, a column for each field. A slot stands for a live block, and is used again once it is freed. */
export interface Operations {
  readonly slots: readonly number[];
  /** What to pass to `pvPortMalloc`, or `FREE`. */
  readonly sizes: readonly number[];
  readonly lines: readonly number[];
  readonly slotCount: number;
}

/** A log that is ready to be played any number of times. It keeps none of the text. */
export interface AllocationLog {
  readonly summary: LogSummary;
  /** @internal */
  readonly operations: Operations;
}
