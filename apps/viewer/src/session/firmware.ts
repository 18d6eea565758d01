// A dropped ELF file runs in a worker, which then stays, to run it again for registers and for a profile.
import { create } from 'zustand';
import { JobRunner } from '../worker/job-runner';
import { failureOf, type FirmwareRun } from '../worker/protocol';
import { setHome } from './home';
import { openTrace } from './open';
import { type Host, session, update } from './store';

/** The firmware that was opened last, and how it is run. */
export const useFirmware = create<{ readonly opened?: FirmwareRun }>(() => ({}));

/** Source files that were dropped, by their names without a folder. */
const dropped = new Map<string, string>();
let runner: JobRunner | undefined;

export function openFirmware(opened: FirmwareRun): void {
  useFirmware.setState({ opened });
  setHome(() => void run(opened));
}

export function closeFirmware(): void {
  runner?.stop();
  useFirmware.setState({ opened: undefined });
}

/** It serves any run that has a file of that name. */
export function addSource(name: string, text: string): void {
  dropped.set(name, text);
  // A new object, so that the panels ask again.
  const { run } = session();
  if (run) update({ run: { ...run } });
}

export const droppedSource = (file: string): string | undefined => dropped.get(file.replace(/.*[\\/]/, ''));

async function run(opened: FirmwareRun): Promise<void> {
  runner?.stop();
  const worker = (runner = new JobRunner());
  const host: Host = {
    machine: (instant) => worker.ask('machine', instant),
    profile: (end) => worker.ask('profile', end),
  };
  update({ activity: `Running ${opened.file}`, failure: undefined });
  try {
    await openTrace(
      { ...(await worker.ask('runFirmware', opened)), host },
      { kind: 'firmware', name: opened.file },
    );
  } catch (error) {
    update({
      activity: undefined,
      failure: { source: { file: opened.file }, message: failureOf(error).message },
    });
  }
}
