import type { CodePlace } from './profile';

/** The same for two places on one line. */
export function keyOf({ function: name, source }: CodePlace): string {
  return `${name} ${source?.file} ${source?.line}`;
}
