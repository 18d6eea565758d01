import { AT } from './constants';
import type { Unit } from './entry';
import { joinPath } from './paths';

/** GCC's levels. Those of Keil and IAR are given as the nearest of these. */
export type Optimisation = 'O0' | 'O1' | 'Og' | 'Os' | 'O2' | 'O3';

/** One source file as it was compiled. Keil and IAR make a unit of each function. */
export interface CompileUnit {
  /** The source file's full path. */
  readonly name: string;
  /** Where the compiler ran. */
  readonly directory: string;
  readonly producer: string;
  /** Undefined if the file does not say, as Clang's do not without `-grecord-command-line`. */
  readonly optimisation: Optimisation | undefined;
  readonly linkTimeOptimised: boolean;
}

const GCC_LEVELS: Levels = {
  '': 'O1',
  0: 'O0',
  1: 'O1',
  2: 'O2',
  3: 'O3',
  fast: 'O3',
  g: 'Og',
  s: 'Os',
  z: 'Os',
};
const IAR_LEVELS: Levels = { n: 'O0', l: 'O1', m: 'O1', h: 'O2', hs: 'O3', hz: 'Os' };
type Levels = Readonly<Record<string, Optimisation>>;

/** `comments` are the strings of `.comment`, where Keil and IAR keep their command lines. */
export function describeUnit({ root }: Unit, comments: () => readonly string[]): CompileUnit {
  const directory = joinPath(root.string(AT.comp_dir) ?? '');
  const name = joinPath(directory, root.string(AT.name) ?? '');
  const producer = root.string(AT.producer) ?? '';
  return {
    name,
    directory,
    producer,
    linkTimeOptimised: producer.startsWith('GNU GIMPLE'),
    get optimisation(): Optimisation | undefined {
      return optimisationOf(producer, () => commandLineOf(name, comments()));
    },
  };
}

function optimisationOf(producer: string, commandLine: () => string): Optimisation | undefined {
  if (producer.startsWith('IAR')) return lastLevel(commandLine(), IAR_LEVELS);
  if (/\bArmCC\b/.test(producer)) {
    const level = lastLevel(commandLine(), GCC_LEVELS);
    return (level === 'O2' || level === 'O3') && !commandLine().includes(' -Otime') ? 'Os' : level;
  }
  return / -[gm]/.test(producer) ? (lastLevel(producer, GCC_LEVELS) ?? 'O0') : undefined;
}

function lastLevel(commandLine: string, levels: Levels): Optimisation | undefined {
  const given = [...commandLine.matchAll(/ -O(\w*)/g)].map(([, level = '']) => level);
  return levels[given.findLast((level) => Object.hasOwn(levels, level)) ?? 'none'];
}

function commandLineOf(path: string, comments: readonly string[]): string {
  const file = path.slice(path.lastIndexOf('/') + 1).toLowerCase();
  const object = file.replace(/\.\w+$/, '.o');
  const mentions = (word: string): boolean => [file, object].includes(word.split(/[\\/]/).at(-1) ?? '');
  return (
    comments.find((text) => text.includes(' -O') && text.toLowerCase().split(/[" ]/).some(mentions)) ?? ''
  );
}
