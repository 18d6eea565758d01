import { availableParallelism } from 'node:os';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { InputError, isInputError, isInternalError } from '@rtos/core';
import { userFrameOf } from '@rtos/cpu';
import { isOwnError } from '../uncaught';

type Failure = { refusal: { message: string; source: InputError['source'] } } | { ownError: unknown };
type Reply<Result> = { result: Result } | Failure;

/** Threads that run `NAME.worker.ts`. They start as they are needed. */
export class WorkerPool<Job, Result> {
  private readonly workers: Worker[] = [];

  constructor(
    private readonly name: string,
    /** What each worker is set up with. */
    private readonly setup: unknown,
    private readonly size: number = availableParallelism(),
  ) {}

  /** Gives the results in the order of the jobs, however they were shared out. */
  async map(jobs: readonly Job[], onResult?: (result: Result, job: Job) => void): Promise<Result[]> {
    const results: Result[] = [];
    let taken = 0;
    const work = async (worker: Worker): Promise<void> => {
      while (taken < jobs.length) {
        const index = taken++;
        const job = jobs[index] as Job;
        const result = (results[index] = await ask<Result>(worker, job));
        onResult?.(result, job);
      }
    };
    while (this.workers.length < Math.min(this.size, jobs.length)) {
      this.workers.push(
        new Worker(new URL(`./${this.name}.worker.js`, import.meta.url), { workerData: this.setup }),
      );
    }
    await Promise.all(this.workers.map(work));
    return results;
  }

  /** Once `signal` is aborted, it gives at once the results that are in, up to the first that is not. */
  async mapUntil(signal: AbortSignal, jobs: readonly Job[]): Promise<Result[]> {
    if (signal.aborted) return [];
    const finished = new Map<Job, Result>();
    const all = this.map(jobs, (result, job) => finished.set(job, result));
    await new Promise<unknown>((resolve, reject) => {
      signal.addEventListener('abort', resolve);
      all.then(resolve, reject).finally(() => signal.removeEventListener('abort', resolve));
    });
    const firstMissing = jobs.findIndex((job) => !finished.has(job));
    return jobs
      .slice(0, firstMissing < 0 ? undefined : firstMissing)
      .map((job) => finished.get(job) as Result);
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.splice(0).map((worker) => worker.terminate()));
  }
}

function ask<Result>(worker: Worker, job: unknown): Promise<Result> {
  return new Promise((resolve, reject) => {
    const ended = (): void => reject(new Error('A worker thread ended before its job was done.'));
    worker.once('error', reject).once('exit', ended);
    worker.once('message', (reply: Reply<Result>) => {
      worker.off('error', reject).off('exit', ended);
      if ('result' in reply) resolve(reply.result);
      else if ('ownError' in reply) reject(reply.ownError);
      else reject(new InputError(reply.refusal.message, reply.refusal.source));
    });
    worker.postMessage(job);
  });
}

/** The worker's side. `prepare` is given the pool's set-up, and gives the function that does one job. */
export function serveJobs<Setup, Job, Result>(
  prepare: (setup: Setup) => ((job: Job) => Result) | Promise<(job: Job) => Result>,
): void {
  let prepared: ReturnType<typeof prepare> | undefined;
  process.on('uncaughtException', (error) => parentPort?.postMessage(failureOf(error)));
  parentPort?.on('message', async (job: Job) => {
    try {
      const doJob = await (prepared ??= prepare(workerData as Setup));
      parentPort?.postMessage({ result: doJob(job) } satisfies Reply<Result>);
    } catch (error) {
      parentPort?.postMessage(failureOf(error));
    }
  });
}

/** An error's class does not cross between threads. */
function failureOf(error: unknown): Failure {
  if (isInputError(error)) return { refusal: { message: error.message, source: error.source } };
  if (isOwnError(error)) return { ownError: isInternalError(error) ? error.cause : error };
  return { refusal: { message: `The design's own code threw ${String(error)}`, source: userFrameOf(error) } };
}
