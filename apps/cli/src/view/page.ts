// The viewer is built as one page with a place for its source. `session/sources.ts` in the viewer reads what is put there.
import { readFileSync } from 'node:fs';

const SOURCE = '<!-- source -->';
/** A multiple of 3, so that the pieces' base64 can be joined. */
const PIECE_BYTES = 3 << 20;

const readPage = (): string => readFileSync(new URL('index.html', import.meta.url), 'utf8');

/** The page that asks its server for the trace, and that may ask no other. */
export function servedPage(): string {
  return readPage()
    .replace("connect-src 'none'", "connect-src 'self'")
    .replace(SOURCE, '<template id="source" data-kind="server"></template>');
}

/** The page with a trace inside it, in pieces. */
export function* pageWithTrace(
  name: string,
  bytes: Uint8Array,
  sources: readonly [file: string, text: string][],
): Generator<string> {
  const page = readPage();
  const place = page.indexOf(SOURCE);
  yield page.slice(0, place);
  const json = (value: unknown): string => JSON.stringify(value).replaceAll('<', '\\u003c');
  yield `<script id="source" type="application/json">{"name":${json(name)},"sources":${json(sources)},"base64":"`;
  for (let from = 0; from < bytes.length; from += PIECE_BYTES) {
    yield Buffer.from(bytes.subarray(from, from + PIECE_BYTES)).toString('base64');
  }
  yield `"}</script>${page.slice(place + SOURCE.length)}`;
}
