import type { SourceLocation } from '@rtos/core';

const FRAME = /^\s*at (?:.*? \()?(?:async )?(.+):(\d+):\d+\)?$|@(.+):(\d+):\d+$/;
/** What lies below the run loop only started the run, and is not to blame. */
const RUN_LOOP = /^.*\brunOrFault\b/m;

function pathOf(place: string): string {
  const file = place.startsWith('file://') ? decodeURIComponent(new URL(place).pathname) : place;
  return file.replaceAll('\\', '/').replace(/^\/(?=[A-Z]:)/i, '');
}

function isModel(file: string): boolean {
  const hasNoFile = !file.includes('/') || file.startsWith('node:') || file.includes('<anonymous>');
  if (hasNoFile || file.includes('/node_modules/')) return true;
  // This file is PACKAGES/NAME/src/… or PACKAGES/NAME/dist/…, and so is the rest of the model.
  const packagesFolder = pathOf(import.meta.url)
    .split('/')
    .slice(0, -3)
    .join('/');
  const inside = file.startsWith(packagesFolder) ? file.slice(packagesFolder.length) : '';
  return /^\/[^/]+\/(src|dist)\//.test(inside) && !/\.test\.\w+$/.test(inside);
}

/** The innermost frame of an error's stack that is not the model's own. */
export function userFrameOf(error: unknown): SourceLocation | undefined {
  const [stack = ''] = error instanceof Error ? (error.stack ?? '').split(RUN_LOOP) : [];
  for (const text of stack.split('\n')) {
    const match = FRAME.exec(text);
    const file = match && pathOf(match[1] ?? match[3] ?? '');
    if (file && !isModel(file)) return { file, line: Number(match[2] ?? match[4]) };
  }
  return undefined;
}
