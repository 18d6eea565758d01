import { useEffect } from 'react';
import { openTrace } from '../session/open';
import { update } from '../session/store';
import { JobRunner } from '../worker/job-runner';
import { type Experiment, failureOf } from '../worker/protocol';

const TYPING_PAUSE_MS = 250;
const MOST_SECONDS = 30;

/** Runs the experiment whenever it changes. A change ends the run before it, however busy that is. */
export function useRerun({ file, text, heap, port }: Experiment): void {
  useEffect(() => {
    let runner: JobRunner | undefined;
    let timer = setTimeout(start, TYPING_PAUSE_MS);

    function stop(): void {
      clearTimeout(timer);
      runner?.stop();
      update({ activity: undefined });
    }

    function fail(error: unknown): void {
      stop();
      update({ failure: failureOf(error) });
    }

    function start(): void {
      update({ activity: `Running ${file}` });
      timer = setTimeout(
        fail,
        MOST_SECONDS * 1000,
        `The run was stopped after ${MOST_SECONDS} s. Give it fewer cycles.`,
      );
      runner = new JobRunner();
      runner.ask('run', { file, text, heap, port }).then((recorded) => {
        stop();
        update({ failure: undefined });
        return openTrace(
          { ...recorded, sources: new Map([[file, text]]) },
          { kind: 'playground', name: file },
        );
      }, fail);
    }

    return stop;
  }, [file, text, heap, port]);
}
