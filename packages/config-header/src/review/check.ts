import type { Settings } from '@rtos/core';
import type { ConfigHeader } from '../header';

/** Something wrong with a setting. */
export interface Complaint {
  readonly code: string;
  /** The C name, which gives the warning its line. */
  readonly setting: string;
  readonly message: string;
}

export type Check = (settings: Settings, header: ConfigHeader) => Iterable<Complaint>;
