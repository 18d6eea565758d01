import { InputError } from '@rtos/core';
import type { OpenedTrace } from '../trace/open';
import { pageWithTrace } from './page';

/** As base64 it has to fit in one of a browser's strings. */
const MOST_BYTES = 256 * 2 ** 20;

export function toHtml({ trace, bytes, sources = [] }: OpenedTrace): Iterable<string> {
  if (bytes.length > MOST_BYTES) {
    throw new InputError(
      'A page can hold a trace of 256 MiB at most. Record a shorter one with --for or --trace-last.',
    );
  }
  return pageWithTrace(
    trace.header.design || 'trace',
    bytes,
    sources.map(({ file, text }) => [file, text]),
  );
}
