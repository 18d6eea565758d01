import type { SourceLocation } from '@rtos/core';

const FRAME = /^\s*at (?:.*? \()?(?:async )?(.+):(\d+):\d+\)?$|@(.+):(\d+):\d+$/;
/** What lies below the run loop only started the run, and is not to blame. */
const RUN_LOOP = /^.*\brunOrFault\b/m;

function pathOf(place: string): string {
  const file = place.startsWith('file://') ? decodeURIComponent(new URL(place).pathname) : place;
  return file.replaceAll('\\', '/').replace(/^\/(?=[A-Z]:)/i, '');
}

function isInRtos(file: string): boolean {
  if (file.startsWith('wasm:') || file.includes('/node_modules/@rtos/')) return true;
  // This file is PACKAGES/NAME/src/… or PACKAGES/NAME/dist/…, and so is the rest of the model.
  const packagesFolder = pathOf(import.meta.url)
    .split('/')
    .slice(0, -3)
    .join('/');
  const inside = file.startsWith(packagesFolder) ? file.slice(packagesFolder.length) : '';
  return /^\/[^/]+\/(src|dist)\//.test(inside) && !/\.test\.\w+$/.test(inside);
}

/** The frames of an error's stack that have a file, the innermost first. */
function* framesOf(error: unknown): Generator<SourceLocation> {
  const [stack = ''] = error instanceof Error ? (error.stack ?? '').split(RUN_LOOP) : [];
  for (const text of stack.split('\n')) {
    const match = FRAME.exec(text);
    const file = match && pathOf(match[1] ?? match[3] ?? '');
    if (file?.includes('/') && !file.startsWith('node:') && !file.includes('<anonymous>'))
      yield { file, line: Number(match?.[2] ?? match?.[4]) };
  }
}

/** The innermost frame of an error's stack that is neither the model's own nor a library's. */
export function userFrameOf(error: unknown): SourceLocation | undefined {
  for (const frame of framesOf(error))
    if (!frame.file.includes('/node_modules/') && !isInRtos(frame.file)) return frame;
  return undefined;
}

/** A design's endless recursion can run out of stack anywhere, so that never counts. */
export function wasThrownByModel(error: unknown): boolean {
  const [innermost] = framesOf(error);
  return (
    innermost !== undefined &&
    isInRtos(innermost.file) &&
    !/call stack size|too much recursion/.test(String(error))
  );
}
