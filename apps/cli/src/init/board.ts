import { writeFileSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { InputError } from '@rtos/core';
import { suggestBoard } from '@rtos/firmware';
import { createSystem } from '@rtos/system';
import { loadElfFile } from '../design/firmware';
import { withFile } from '../files';
import { print } from '../terminal/output';
import { printNextSteps } from './next-steps';

const BOARD_FILE = 'board.yaml';
const DURATION = '2s';

/** Runs firmware, and writes a board file for it into the current folder. */
export function initBoard(elfFile: string): void {
  const system = createSystem(loadElfFile(elfFile, {}), { duration: DURATION });
  system.run();
  const text = suggestBoard(system, relative('.', elfFile).replaceAll(sep, '/'), DURATION);
  withFile('write', BOARD_FILE, () => {
    try {
      writeFileSync(BOARD_FILE, text, { flag: 'wx' });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
      throw new InputError('It is there already, so nothing was written.', { file: BOARD_FILE });
    }
  });
  const ending = system.fault ? `, which stopped with the fault ${system.fault.code}` : '';
  print(`Wrote ${BOARD_FILE} from a run${ending}. Edit it, and then:\n`);
  printNextSteps([`rtos run ${BOARD_FILE}`, `rtos view ${BOARD_FILE}`]);
}
