const files = import.meta.glob<string>('../../../cli/examples/*.yaml', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** The text of each of the CLI's example scenarios, by file name. */
export const EXAMPLES: ReadonlyMap<string, string> = new Map(
  Object.entries(files).map(([path, text]) => [path.slice(path.lastIndexOf('/') + 1), text]),
);

export const FIRST_EXAMPLE = 'deferred-interrupt.yaml';

export const titleOf = (file: string): string => file.replace(/\.yaml$/, '');

export const summaryOf = (text: string): string => /^about: (.*)/m.exec(text)?.[1] ?? '';
