import { create } from 'zustand';
import { remember, remembered, rememberedKeys } from '../session/storage';
import type { Experiment } from '../worker/protocol';
import { EXAMPLES, FIRST_EXAMPLE } from './examples';

interface Playground extends Pick<Experiment, 'file' | 'heap' | 'port'> {
  readonly isOpen: boolean;
  /** The text of each edited example and each of the user's own files. It is stored as it is typed. */
  readonly drafts: ReadonlyMap<string, string>;
  /** The browser would not store a draft. */
  readonly isUnsaved: boolean;
  /** A new object for each request to show a line. */
  readonly revealed?: { readonly line: number };
}

const DRAFT = 'draft:';

const storedDrafts = (): Map<string, string> =>
  new Map(rememberedKeys(DRAFT).map((file) => [file, remembered(DRAFT + file) ?? '']));

export const usePlayground = create<Playground>(() => ({
  isOpen: false,
  file: FIRST_EXAMPLE,
  drafts: storedDrafts(),
  isUnsaved: false,
}));

const { getState, setState } = usePlayground;

// Another tab's edits arrive here, or the next key pressed in this tab would write over them.
addEventListener('storage', () => getState().isUnsaved || setState({ drafts: storedDrafts() }));
addEventListener('beforeunload', (event) => getState().isUnsaved && event.preventDefault());

export const textIn = ({ file, drafts }: Playground): string => drafts.get(file) ?? EXAMPLES.get(file) ?? '';

const exists = (file: string): boolean => EXAMPLES.has(file) || getState().drafts.has(file);

export function openPlayground(wanted: string = remembered('file') ?? FIRST_EXAMPLE): void {
  const file = exists(wanted) ? wanted : FIRST_EXAMPLE;
  remember('file', file);
  remember('playground', 'open');
  setState({ isOpen: true, file, heap: undefined, port: undefined, revealed: undefined });
}

export function closePlayground(): void {
  remember('playground', undefined);
  setState({ isOpen: false });
}

/** Opens it again if it was open when the page was left. */
export function resumePlayground(): void {
  if (remembered('playground')) openPlayground();
}

export function edit(text: string, file: string = getState().file): void {
  const draft = text === EXAMPLES.get(file) ? undefined : text;
  const drafts = new Map(getState().drafts);
  if (draft === undefined) drafts.delete(file);
  else drafts.set(file, draft);
  const isStored = remember(DRAFT + file, draft);
  setState(({ isUnsaved }) => ({ drafts, isUnsaved: isUnsaved || !isStored }));
}

/** Opens a user's file, under a new name if another text has its own. */
export function addDraft(name: string, text: string): void {
  const isTaken = (file: string): boolean => exists(file) && textIn({ ...getState(), file }) !== text;
  let file = name;
  for (let copy = 2; isTaken(file); copy++) file = name.replace(/(?=\.\w+$)/, `-${copy}`);
  edit(text, file);
  openPlayground(file);
}

export function removeDraft(): void {
  const { file, drafts } = getState();
  remember(DRAFT + file, undefined);
  setState({ drafts: new Map([...drafts].filter(([name]) => name !== file)) });
  openPlayground(FIRST_EXAMPLE);
}

export function revealLine(line: number): void {
  setState({ revealed: { line } });
}
