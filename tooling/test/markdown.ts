import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const root = resolve(import.meta.dirname, '../..');

export interface Block {
  /** All that follows the opening fence, such as `ts fragment`. */
  readonly language: string;
  readonly code: string;
  readonly line: number;
}

export interface Page {
  readonly file: string;
  readonly text: string;
  readonly blocks: Block[];
}

const inside = (folder: string): string[] =>
  readdirSync(join(root, folder)).map((name) => `${folder}/${name}`);

/** The manual, and every README. */
export const pages: Page[] = [
  'CONTRIBUTING.md',
  ...inside('docs').filter((file) => file.endsWith('.md')),
  ...['.', ...inside('packages'), ...inside('apps')].map((folder) => join(folder, 'README.md')),
]
  .filter((file) => existsSync(join(root, file)))
  .map((file) => {
    const text = readFileSync(join(root, file), 'utf8');
    const blocks = [...text.matchAll(/^```(.*)\n([^]*?)^```$/gm)].map(({ 1: language, 2: code, index }) => ({
      language,
      code,
      line: text.slice(0, index).split('\n').length,
    }));
    return { file, text, blocks };
  });
