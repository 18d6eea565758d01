import { stripVTControlCharacters } from 'node:util';
import { machineOf, summariseFirmware } from '@rtos/firmware';
import type { System } from '@rtos/system';
import { printable } from '@rtos/text';
import { firmwareNotesText } from '../report/firmware';
import { printError, printRaw } from '../terminal/output';
import type { RunOptions } from './options';

/** What compiled firmware adds to a run's report. */
export interface FirmwareObserver {
  /** Passes on a line that has been begun, such as a prompt. */
  flush(): void;
  /** Ends what the program printed. */
  close(): void;
  json(): object;
  /** For the headline. */
  readonly kernel: string;
  readonly ending: string | undefined;
  notes(): string;
  readonly hasFailed: boolean;
}

/** The firmware's text stays text: it cannot steer the terminal. */
export function consoleText(text: string): string {
  return printable(
    stripVTControlCharacters(text)
      .replace(/\r+\n|\n\r/g, '\n')
      .replaceAll('\r', ''),
  );
}

export function observeFirmware(system: System, { json, log }: RunOptions): FirmwareObserver {
  const machine = machineOf(system);
  let [begun, last] = ['', ''];
  const show = (text: string): void => {
    const plain = consoleText(text);
    if (plain === '') return;
    last = plain;
    if (log) printError(plain.replace(/\n$/, ''));
    else printRaw(plain);
  };
  const flush = (): void => {
    show(begun);
    begun = '';
  };
  if (!json) {
    system.bus.handle({
      printed({ text }) {
        begun += text;
        if (text.includes('\n')) flush();
      },
    });
  }
  return {
    flush,
    close(): void {
      flush();
      if (last !== '' && !log) printRaw(last.endsWith('\n') ? '\n' : '\n\n');
    },
    json: () => summariseFirmware(system),
    get kernel(): string {
      const { kernel, freeRtos } = summariseFirmware(system);
      return freeRtos === null
        ? 'no FreeRTOS'
        : kernel === 'own'
          ? `its own FreeRTOS ${freeRtos}`
          : `FreeRTOS ${freeRtos}`;
    },
    get ending(): string | undefined {
      return machine.exitCode === undefined ? undefined : `exited with ${machine.exitCode} after`;
    },
    notes: () => firmwareNotesText(summariseFirmware(system)),
    get hasFailed(): boolean {
      return (machine.exitCode ?? 0) !== 0 || summariseFirmware(system).budgets.some(({ isKept }) => !isKept);
    },
  };
}
