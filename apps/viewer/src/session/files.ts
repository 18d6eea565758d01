import { decodeText } from '@rtos/text';
import { SCENARIO_NAME } from '../playground/play-with';
import { addDraft, closePlayground } from '../playground/store';
import { failureOf } from '../worker/protocol';
import { addSource, closeFirmware, openFirmware } from './firmware';
import { setHome } from './home';
import { openTrace } from './open';
import { type Opening, session, update } from './store';

const MODULE_NAME = /\.[cm]?[jt]s$/i;
const SOURCE_NAME = /\.(?:[ch](?:pp|xx|c|h)?|s)$/i;
const ELF_SIGNATURE = [0x7f, 0x45, 0x4c, 0x46];
const MOST_TEXT_BYTES = 4 * 2 ** 20;

/** Source files are kept for the panels to show. Of the others, the first is opened. */
export async function openFiles(files: readonly File[]): Promise<void> {
  const hasRun = session().run !== undefined || files.some(({ name }) => !SOURCE_NAME.test(name));
  const sources = files.filter(
    ({ name, size }) => hasRun && SOURCE_NAME.test(name) && size <= MOST_TEXT_BYTES,
  );
  const other = files.find((file) => !sources.includes(file));
  for (const file of [...sources, ...(other ? [other] : [])]) {
    try {
      if (file === other) await openFile(file);
      else addSource(file.name, decodeText(await bytesOf(file)));
    } catch (error) {
      update({ failure: { message: failureOf(error).message, source: { file: file.name } } });
    }
  }
}

const bytesOf = async (file: File): Promise<Uint8Array<ArrayBuffer>> =>
  new Uint8Array(await file.arrayBuffer());

/** A scenario opens in the playground, and firmware is run. Anything else is taken for a trace, whose reader says if it is none. */
async function openFile(file: File): Promise<void> {
  const { name, size } = file;
  if (MODULE_NAME.test(name)) throw new Error('A page cannot run a module. Open it with "rtos view".');
  if (SOURCE_NAME.test(name))
    throw new Error('A page cannot compile. Drop the ELF file with it, or open it with "rtos view".');
  const isScenario = SCENARIO_NAME.test(name);
  if (isScenario && size > MOST_TEXT_BYTES) throw new Error('It is too large to be a scenario.');
  const bytes = await bytesOf(file);
  if (isScenario) return addDraft(name, decodeText(bytes));
  if (ELF_SIGNATURE.every((byte, index) => bytes[index] === byte))
    openFirmware({ file: name, bytes, duration: '1s' });
  else showFile(name, { bytes });
  closePlayground();
}

export function showFile(name: string, opening: Opening): void {
  closeFirmware();
  setHome(() => {
    update({ failure: undefined });
    void openTrace(opening, { kind: 'file', name });
  });
}

export function chooseFile(): void {
  const input = Object.assign(document.createElement('input'), {
    type: 'file',
    multiple: true,
  });
  input.onchange = () => void openFiles([...(input.files ?? [])]);
  input.click();
}

export function saveFile(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
