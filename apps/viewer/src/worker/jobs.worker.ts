import { analyse } from '@rtos/analysis';
import { Bus } from '@rtos/bus';
import { Inspector, loadFirmware } from '@rtos/firmware';
import { createSystem, reviseDesign } from '@rtos/system';
import { readTimeline } from '@rtos/timeline';
import type { Trace } from '@rtos/trace';
import { failureOf, type Jobs, type Reply, type Request } from './protocol';
import { record, runExperiment } from './run-experiment';
import { readVocabulary } from './vocabulary';

let trace: Trace | undefined;
let inspector: Inspector | undefined;

const jobs: Jobs = {
  layOut(bytes) {
    const read = readTimeline(bytes);
    trace = read.trace;
    return read.timeline;
  },
  analyse() {
    const bus = new Bus();
    const recapEvents = trace?.header.recapEvents;
    const analysis = analyse(bus, { keepTimes: true, recap: trace?.events(0, recapEvents) });
    for (const event of trace?.events(recapEvents) ?? []) bus.publish(event);
    const { findings, leftOut, notShown, statistics } = analysis;
    return { findings, leftOut, notShown, statistics };
  },
  run: runExperiment,
  runFirmware({ file, bytes, duration, kernel }) {
    const firmware = reviseDesign(loadFirmware(bytes, { file, kernel }), { duration });
    inspector = new Inspector(() => createSystem(firmware));
    return record(firmware, file, "page's");
  },
  machine: (instant) => (inspector as Inspector).viewAt(instant),
  profile: (end) => (inspector as Inspector).profileTo(end),
  vocabulary: readVocabulary,
};

function answer({ job, args }: Request): Reply {
  try {
    return { result: Reflect.apply(jobs[job], undefined, args) };
  } catch (error) {
    return { failure: failureOf(error) };
  }
}

self.onmessage = ({ data }: MessageEvent<Request>) => self.postMessage(answer(data));
