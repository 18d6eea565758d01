// A trace or an ELF file may name any path at all, so a source file is read only if it lies in the user's project.
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { decodeText } from '@rtos/text';
import type { Trace } from '@rtos/trace';

const SOURCE_NAME = /\.(?:ya?ml|json|[cm]?[jt]s|[ch](?:pp|xx|c|h)?|inc|inl|s|asm|rs)$/i;
const MOST_BYTES = 4 * 2 ** 20;

/** The source files of one design, by the names that its trace gives them. */
export class ProjectSources {
  /** The design's folder first. */
  private readonly roots: readonly string[];

  /** `beside` is the design, or else its trace. */
  constructor(beside: string) {
    const folder = dirname(realpathSync(beside));
    this.roots = [...new Set([folder, realpathSync('.'), repositoryOf(folder) ?? folder])];
  }

  /** Firmware that was built elsewhere names that machine's folders, so ever shorter ends of the name are tried. */
  read(name: string): string | undefined {
    const parts = name.split(/[\\/]/);
    const ends = parts.map((_, from) => parts.slice(from).join('/'));
    const isElsewhere = isAbsolute(name) || /^[a-z]:/i.test(name);
    for (const end of isElsewhere ? ends : [name]) {
      for (const root of this.roots) {
        const text = this.textOf(resolve(root, end));
        if (text !== undefined) return text;
      }
    }
    return undefined;
  }

  readAll(names: Iterable<string>): { file: string; text: string }[] {
    return [...names].flatMap((file) => {
      const text = this.read(file);
      return text === undefined ? [] : [{ file, text }];
    });
  }

  private textOf(path: string): string | undefined {
    try {
      const real = realpathSync(path);
      const status = statSync(real);
      const isAllowed = SOURCE_NAME.test(real) && this.roots.some((root) => isWithin(root, real));
      return isAllowed && status.isFile() && status.size <= MOST_BYTES
        ? decodeText(readFileSync(real))
        : undefined;
    } catch {
      return undefined;
    }
  }
}

/** The design's own file, and those that its events name. */
export function filesNamedBy(trace: Trace): Set<string> {
  const names = new Set([trace.header.design]);
  for (const event of trace.events()) addFilesIn(event, names);
  return names;
}

/** Adds the file of each place in a value, however deep. */
export function addFilesIn(value: object, names: Set<string>): void {
  if ('file' in value && typeof value.file === 'string') names.add(value.file);
  for (const name in value) {
    const inner = (value as Record<string, unknown>)[name];
    if (typeof inner === 'object' && inner !== null && name !== 'freeBlocks') addFilesIn(inner, names);
  }
}

/** From the design's folder, so that a run gives the same bytes wherever it is made, and tells nothing of the machine. */
export function pathFrom(design: string, file: string): string {
  if (!existsSync(file)) return file;
  return relative(dirname(realpathSync(design)), realpathSync(file)).replaceAll(sep, '/');
}

/** Hidden folders hold no sources. */
function isWithin(root: string, path: string): boolean {
  const way = relative(root, path);
  return !isAbsolute(way) && !way.split(sep).some((part) => part.startsWith('.'));
}

function repositoryOf(folder: string): string | undefined {
  if (existsSync(join(folder, '.git'))) return folder;
  return dirname(folder) === folder ? undefined : repositoryOf(dirname(folder));
}
