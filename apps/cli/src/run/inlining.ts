import { setFlagsFromString } from 'node:v8';

/** A later V8 would complain of a flag that it no longer has. */
const LATEST_KNOWN_V8 = 13;

/** The kernel is many small functions, and V8 stops inlining them long before that stops paying. */
export function allowDeepInlining(): void {
  if (parseInt(process.versions.v8) > LATEST_KNOWN_V8) return;
  setFlagsFromString('--max-inlined-bytecode-size=1000');
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=5000');
  setFlagsFromString('--max-inlined-bytecode-size-absolute=20000');
}
