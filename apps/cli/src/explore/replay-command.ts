import { quoted } from '../terminal/shell';
import type { ExploreOptions } from './options';

/** The command that repeats a run, with every option that shaped it or its verdict. */
export function replayCommand(name: string, options: ExploreOptions, token: string): string {
  const valued = {
    '--for': options.for,
    '--port': options.port,
    '--heap': options.heap,
    '--config': options.config,
    '--define': options.define,
    '--include': options.include,
    '--watchdog': options.watchdog,
    '--starvation-limit': options.starvationLimit,
    '--ignore': options.ignore,
  };
  const words = [
    name.startsWith('-') ? `./${name}` : name,
    ...Object.entries(valued).flatMap(([flag, values]) =>
      [values ?? []].flat().flatMap((value) => [flag, `${value}`]),
    ),
    ...(options.strict ? ['--strict'] : []),
  ];
  return `rtos run ${words.map(quoted).join(' ')} --replay ${token}`;
}
