import { InputError } from '@rtos/core';
import JobsWorker from './jobs.worker?worker&inline';
import type { Jobs, Reply, Request } from './protocol';

/** A worker that does its jobs in turn. A busy worker hears nothing, so the only way to cancel is to end it. */
export class JobRunner {
  private readonly worker: Worker = new JobsWorker();
  /** For each job that is not done, the oldest first. */
  private readonly listeners: ((reply: Reply) => void)[] = [];

  constructor() {
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.listeners.shift()?.(data);
    this.worker.onerror = ({ message }) => {
      const failure = { message: message || 'The browser could not run a worker.' };
      for (const listener of this.listeners.splice(0)) listener({ failure });
    };
  }

  /** It never settles once the runner is stopped. */
  ask<Job extends keyof Jobs>(job: Job, ...args: Parameters<Jobs[Job]>): Promise<ReturnType<Jobs[Job]>> {
    return new Promise((resolve, reject) => {
      this.listeners.push((reply) => {
        if ('result' in reply) resolve(reply.result as ReturnType<Jobs[Job]>);
        else reject(new InputError(reply.failure.message, reply.failure.source));
      });
      this.worker.postMessage({ job, args } satisfies Request);
    });
  }

  stop(): void {
    this.listeners.length = 0;
    this.worker.terminate();
  }
}
