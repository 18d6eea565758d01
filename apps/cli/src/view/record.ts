import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { deserialize } from 'node:v8';
import type { RecordOptions } from './options';
import type { Outcome } from './outcome';

const WORKER = fileURLToPath(new URL('record.worker.js', import.meta.url));
const MOST_HEAP_MIB = 1024;

/** Runs a design in a process of its own, so that nothing that it does can hang or end the server. */
export async function recordDesign(
  file: string,
  options: RecordOptions,
  signal: AbortSignal,
): Promise<Outcome> {
  const folder = mkdtempSync(join(tmpdir(), 'rtos-view-'));
  const output = join(folder, 'outcome');
  const child = spawn(
    process.execPath,
    [`--max-old-space-size=${MOST_HEAP_MIB}`, WORKER, JSON.stringify({ file, options, output })],
    {
      stdio: ['ignore', 'inherit', 'inherit'],
    },
  );
  const cleanUp = (): void => {
    child.kill('SIGKILL');
    rmSync(folder, { recursive: true, force: true });
  };
  signal.addEventListener('abort', cleanUp);
  process.once('exit', cleanUp);
  try {
    const code = await new Promise((resolve) => child.once('close', resolve).once('error', resolve));
    if (code === 0 && existsSync(output)) return deserialize(readFileSync(output)) as Outcome;
    const message = `Its run ended with no trace. It may have called process.exit, or used more than ${MOST_HEAP_MIB} MiB of memory.`;
    return { failure: { message, source: { file } } };
  } finally {
    process.off('exit', cleanUp);
    cleanUp();
  }
}
