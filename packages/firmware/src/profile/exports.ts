import { keyOf } from './places';
import type { CallNode, Profile } from './profile';

/** The text of a file for speedscope.app, with one flame graph for each task and handler. Its unit is the cycle. */
export function speedscopeOf({ contexts }: Profile, name: string): string {
  const frames: { name: string; file?: string; line?: number }[] = [];
  const indexes = new Map<string, number>();
  const indexOf = (node: CallNode): number => {
    const index = indexes.get(keyOf(node)) ?? frames.push({ name: node.function, ...node.source }) - 1;
    indexes.set(keyOf(node), index);
    return index;
  };

  const profiles = contexts
    .filter(({ cycles }) => cycles > 0)
    .map((context) => {
      const samples: number[][] = [];
      const weights: number[] = [];
      const visit = (node: CallNode, callers: readonly number[]): void => {
        const stack = [...callers, indexOf(node)];
        for (const child of node.children) visit(child, stack);
        if (node.ownCycles === 0) return;
        samples.push(stack);
        weights.push(node.ownCycles);
      };
      for (const root of context.calls) visit(root, []);
      return {
        type: 'sampled',
        name: context.name,
        unit: 'none',
        startValue: 0,
        endValue: context.cycles,
        samples,
        weights,
      };
    });
  const $schema = 'https://www.speedscope.app/file-format-schema.json';
  return JSON.stringify({ $schema, name, exporter: 'rtos', shared: { frames }, profiles });
}

/** The text of an lcov tracefile. Calls are counted, and a line counts 1 if it ever ran. */
export function lcovOf({ files }: Pick<Profile, 'files'>): string {
  const records = files.flatMap(({ file, lines, functions }) => [
    'TN:',
    `SF:${file}`,
    ...functions.map((each) => `FN:${each.line},${each.function}`),
    ...functions.map((each) => `FNDA:${each.calls},${each.function}`),
    `FNF:${functions.length}`,
    `FNH:${functions.filter(({ calls }) => calls > 0).length}`,
    ...lines.map(({ line, cycles }) => `DA:${line},${Math.sign(cycles)}`),
    `LF:${lines.length}`,
    `LH:${lines.filter(({ cycles }) => cycles > 0).length}`,
    'end_of_record',
  ]);
  // A name from the file cannot start a record of its own.
  return records.map((record) => `${record.replace(/[\r\n]/g, ' ')}\n`).join('');
}
