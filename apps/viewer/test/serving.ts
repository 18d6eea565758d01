import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { renameSync, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { cliPath } from '../tools/chromium.mjs';

/** Starts `rtos view` for the length of a test, and gives its address. */
export async function serve(words: string[], cwd: string): Promise<string> {
  const server = spawn(process.execPath, [cliPath, 'view', '--no-open', ...words], {
    cwd,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const closed = once(server, 'close');
  onTestFinished(async () => void (server.kill(), await closed));
  for await (const line of createInterface(server.stdout)) return line;
  throw new Error('rtos view ended without giving its address.');
}

/** As many editors do it. */
export function saveByRename(file: string, text: string): void {
  writeFileSync(`${file}~`, text);
  renameSync(`${file}~`, file);
}
