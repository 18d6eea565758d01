import { type ChildProcess, fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Instant } from '@rtos/firmware';
import type { RecordOptions } from './options';

const WORKER = fileURLToPath(new URL('inspect.worker.js', import.meta.url));

export interface Question {
  readonly about: 'machine' | 'profile';
  /** For a profile, where the run ends. */
  readonly instant: Instant;
}

/** As JSON, or why there is none. */
export type Answer = { readonly json: string } | { readonly failure: string };

/** A process that runs the firmware again to answer questions. It starts with the first, since many runs get none. */
export class Inspection {
  private child: ChildProcess | undefined = undefined;
  private readonly waiting = new Map<number, (answer: Answer) => void>();
  private asked: number = 0;

  constructor(
    private readonly file: string,
    private readonly options: RecordOptions,
  ) {
    process.once('exit', () => this.stop());
  }

  ask(question: Question): Promise<Answer> {
    const number = this.asked++;
    (this.child ??= this.start()).send({ number, question });
    return new Promise((resolve) => this.waiting.set(number, resolve));
  }

  /** The next question is answered from the files as they then are. */
  stop(): void {
    this.child?.removeAllListeners('exit').kill('SIGKILL');
    this.child = undefined;
    for (const resolve of this.waiting.values())
      resolve({ failure: 'The run was ended before it had an answer.' });
    this.waiting.clear();
  }

  private start(): ChildProcess {
    const { file, options } = this;
    return fork(WORKER, [JSON.stringify({ file, options })], { stdio: ['ignore', 'ignore', 'ignore', 'ipc'] })
      .on('message', (answer: Answer & { number: number }) => {
        this.waiting.get(answer.number)?.(answer);
        this.waiting.delete(answer.number);
      })
      .on('error', () => undefined)
      .on('exit', () => this.stop());
  }
}
