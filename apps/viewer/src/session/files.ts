import { decodeText } from '@rtos/text';
import { SCENARIO_NAME } from '../playground/play-with';
import { addDraft, closePlayground } from '../playground/store';
import { failureOf } from '../worker/protocol';
import { setHome } from './home';
import { openTrace } from './open';
import { type Opening, update } from './store';

const MODULE_NAME = /\.[cm]?[jt]s$/i;
const MOST_SCENARIO_BYTES = 4 * 2 ** 20;

/** A scenario opens in the playground. Anything else is taken for a trace, whose reader says if it is none. */
export async function openFile(file: File): Promise<void> {
  const { name, size } = file;
  try {
    if (MODULE_NAME.test(name)) throw new Error('A page cannot run a module. Open it with "rtos view".');
    const isScenario = SCENARIO_NAME.test(name);
    if (isScenario && size > MOST_SCENARIO_BYTES) throw new Error('It is too large to be a scenario.');
    const bytes = new Uint8Array(await file.arrayBuffer());
    if (isScenario) return addDraft(name, decodeText(bytes));
    showFile(name, { bytes });
    closePlayground();
  } catch (error) {
    update({ failure: { message: failureOf(error).message, source: { file: name } } });
  }
}

export function showFile(name: string, opening: Opening): void {
  setHome(() => {
    update({ failure: undefined });
    void openTrace(opening, { kind: 'file', name });
  });
}

export function chooseFile(): void {
  const input = Object.assign(document.createElement('input'), {
    type: 'file',
    accept: '.rtrace,.yaml,.yml,.json',
  });
  input.onchange = () => input.files?.[0] && void openFile(input.files[0]);
  input.click();
}

export function saveFile(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
