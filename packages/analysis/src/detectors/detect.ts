import type { FindingLog } from '../findings/log';
import type { AnalysisOptions } from '../options';
import type { Scene } from '../scene/scene';
import type { Detector } from '../watcher';

export type { Detector, FindingLog, Scene };

/** Sets a detector up for one run. */
export type Detect = (scene: Scene, log: FindingLog, options: AnalysisOptions) => Detector;
