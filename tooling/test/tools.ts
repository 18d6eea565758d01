// Some tests need a program that a machine may lack. They are then skipped aloud, and in CI they fail.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

const DEBIAN_PACKAGES = {
  'arm-none-eabi-gcc': 'gcc-arm-none-eabi',
  'arm-none-eabi-addr2line': 'binutils-arm-none-eabi',
  clang: 'clang',
  'ld.lld': 'lld',
  'qemu-system-arm': 'qemu-system-arm',
  'gdb-multiarch': 'gdb-multiarch',
  vcd2fst: 'gtkwave',
};

export type Tool = keyof typeof DEBIAN_PACKAGES;

/** For `describe.skipIf(lacks('qemu-system-arm'))`. */
export function lacks(...tools: Tool[]): boolean {
  const missing = tools.filter((tool) => spawnSync(tool, ['--help']).error);
  if (missing.length === 0) return false;
  const advice = `${missing.join(' and ')}. On Debian, install ${missing.map((tool) => DEBIAN_PACKAGES[tool]).join(' ')}.`;
  if (process.env.CI) throw new Error(`In CI every test must run, and these need ${advice}`);
  process.stderr.write(`Skipped the tests that need ${advice}\n`);
  return true;
}

/** A folder that is removed after the file's tests. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'rtos-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
