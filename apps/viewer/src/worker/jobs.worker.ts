import { analyse } from '@rtos/analysis';
import { Bus } from '@rtos/bus';
import { buildTimeline } from '@rtos/timeline';
import { readTrace, type Trace } from '@rtos/trace';
import { failureOf, type Jobs, type Reply, type Request } from './protocol';
import { runExperiment } from './run-experiment';
import { readVocabulary } from './vocabulary';

let trace: Trace | undefined;

const jobs: Jobs = {
  layOut: (bytes) => buildTimeline((trace = readTrace(bytes))),
  analyse() {
    const bus = new Bus();
    const recapEvents = trace?.header.recapEvents;
    const analysis = analyse(bus, { recap: trace?.events(0, recapEvents) });
    for (const event of trace?.events(recapEvents) ?? []) bus.publish(event);
    return { findings: analysis.findings, statistics: analysis.statistics };
  },
  run: runExperiment,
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
