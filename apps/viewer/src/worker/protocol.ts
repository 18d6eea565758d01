import type { Analysis } from '@rtos/analysis';
import { type Cycles, type InputError, isInputError } from '@rtos/core';
import type { Instant, MachineView, Profile } from '@rtos/firmware';
import type { HeapNumber } from '@rtos/scenario';
import type { Timeline } from '@rtos/timeline';

/** Why something could not be opened or run. */
export interface Failure {
  readonly message: string;
  readonly source?: InputError['source'];
}

export type Report = Pick<Analysis, 'findings' | 'leftOut' | 'notShown' | 'statistics'>;

export interface Experiment {
  readonly file: string;
  readonly text: string;
  /** These two take the place of the scenario's own. */
  readonly heap?: HeapNumber;
  readonly port?: string;
}

export interface FirmwareRun {
  readonly file: string;
  readonly bytes: Uint8Array;
  readonly duration: string;
  readonly kernel?: 'model' | 'own';
}

export interface Recorded {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** There if the run was cut short. */
  readonly note?: string;
}

/** What the playground can offer and complete. */
export interface Vocabulary {
  readonly ports: readonly string[];
  /** Such as `vTaskDelay(ticks)`. */
  readonly calls: readonly string[];
  readonly keys: readonly { readonly name: string; readonly description?: string }[];
}

/** What a worker can be asked to do. */
export interface Jobs {
  /** Keeps the trace for `analyse`. */
  layOut(bytes: Uint8Array): Timeline;
  analyse(): Report;
  run(experiment: Experiment): Recorded;
  /** Keeps the firmware for the next two. */
  runFirmware(run: FirmwareRun): Recorded;
  machine(instant: Instant): MachineView;
  profile(end: Cycles): Profile;
  vocabulary(): Vocabulary;
}

export interface Request {
  readonly job: keyof Jobs;
  readonly args: unknown[];
}

export type Reply = { readonly result: unknown } | { readonly failure: Failure };

export function failureOf(error: unknown): Failure {
  if (isInputError(error)) return { message: error.message, source: error.source };
  return { message: error instanceof Error ? error.message : String(error) };
}
