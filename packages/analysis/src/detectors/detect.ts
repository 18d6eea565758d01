import type { FindingLog } from '../findings/log';
import type { RunState } from '../state/run-state';
import type { Detector } from '../watcher';

export type { Detector, FindingLog, RunState };

/** Sets a detector up for one run. */
export type Detect = (state: RunState, log: FindingLog) => Detector;
