import { oneLine } from '@rtos/text';

export const HEAP_3_NOTE = "It stands on a first-fit allocator here. Your C library's overhead will differ.";

/** What there is to say of each scheme, after its name. Schemes of which the same is said share one text. */
export function byScheme<Result extends { readonly scheme: string }>(
  results: readonly Result[],
  textsOf: (result: Result) => string[],
): string[] {
  const schemes = new Map<string, string[]>();
  for (const result of results) {
    for (const text of textsOf(result))
      schemes.set(text, [...(schemes.get(text) ?? []), oneLine(result.scheme)]);
  }
  return [...schemes].map(([text, names]) => `${names.join(', ')}: ${text}`);
}
