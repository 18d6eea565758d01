import { SingleBar } from 'cli-progress';

export interface Progress {
  advance(count?: number): void;
  stop(): void;
}

/** A bar on stderr, if that is a terminal. It leaves nothing behind. */
export function showProgress(total: number, unit: string): Progress {
  const bar = new SingleBar({
    format: `{bar} {value}/{total} ${unit}, {eta_formatted} left`,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    clearOnComplete: true,
    linewrap: true,
  });
  bar.start(total, 0);
  return { advance: (count = 1) => bar.increment(count), stop: () => bar.stop() };
}
