import { InputError } from '@rtos/core';
import JobsWorker from './jobs.worker?worker&inline';
import type { Jobs, Reply, Request } from './protocol';

/** A worker that does one job at a time. A busy worker hears nothing, so the only way to cancel is to end it. */
export class JobRunner {
  private readonly worker: Worker = new JobsWorker();

  /** It never settles once the runner is stopped. */
  ask<Job extends keyof Jobs>(job: Job, ...args: Parameters<Jobs[Job]>): Promise<ReturnType<Jobs[Job]>> {
    return new Promise((resolve, reject) => {
      this.worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ('result' in data) resolve(data.result as ReturnType<Jobs[Job]>);
        else reject(new InputError(data.failure.message, data.failure.source));
      };
      this.worker.onerror = ({ message }) =>
        reject(new Error(message || 'The browser could not run a worker.'));
      this.worker.postMessage({ job, args } satisfies Request);
    });
  }

  stop(): void {
    this.worker.onmessage = null;
    this.worker.terminate();
  }
}
