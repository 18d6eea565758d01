import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

/** A scenario, and the call log that the real kernel gave. */
export interface Recording {
  readonly family: string;
  readonly name: string;
  readonly scenario: Record<string, unknown>;
  readonly log: string[];
  /** In the family `mistakes`: the code that it should get, or null for a mended design. Model-labelled. */
  readonly finding?: string | null;
}

const folder = new URL('recordings/', import.meta.url);

export const recordings: Recording[] = readdirSync(folder)
  .filter((file) => file.endsWith('.jsonl.gz'))
  .flatMap((file) =>
    String(gunzipSync(readFileSync(new URL(file, folder))))
      .trim()
      .split('\n')
      .map((line) => ({ family: file.replace('.jsonl.gz', ''), ...JSON.parse(line) })),
  );
