// Holds the firmware that is on show, and answers questions about it by running it again.
import { Inspector, isFirmware } from '@rtos/firmware';
import { createSystem } from '@rtos/system';
import { loadDesign } from '../design/load';
import { pathFrom } from '../trace/sources';
import type { Question } from './inspection';
import type { RecordOptions } from './options';

const { file, options } = JSON.parse(process.argv[2] as string) as { file: string; options: RecordOptions };

async function open(): Promise<Inspector> {
  const { design } = await loadDesign(file, options);
  if (!isFirmware(design)) throw new Error('Only compiled firmware has registers and a profile.');
  const replay = options.replay === undefined ? undefined : (await import('@rtos/explore')).replayToken;
  return new Inspector(() => createSystem(design, { variation: replay?.(options.replay as string) }));
}

const opened = open();
// Each question reports it.
opened.catch(() => undefined);

async function answer(question: Question): Promise<string> {
  const inspector = await opened;
  const value =
    question.about === 'machine'
      ? inspector.viewAt(question.instant)
      : inspector.profileTo(question.instant.at);
  const names = new Map<string, string>();
  const nameOf = (path: string): string =>
    names.get(path) ?? (names.set(path, pathFrom(file, path)).get(path) as string);
  return JSON.stringify(value, (key, each: unknown) =>
    key === 'file' && typeof each === 'string' ? nameOf(each) : each,
  );
}

process.on('message', ({ number, question }: { number: number; question: Question }) => {
  answer(question).then(
    (json) => process.send?.({ number, json }),
    (error: unknown) =>
      process.send?.({ number, failure: error instanceof Error ? error.message : String(error) }),
  );
});
process.on('disconnect', () => process.exit());
