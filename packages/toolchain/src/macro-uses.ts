// Several macros can come down to the same instructions, as xQueueSend and xQueueSendToBack do. So that a call can be
// named as the user wrote it, a build notes which macros stand on which lines, in a section that is not loaded.
import { C_HEADERS } from '@rtos/c-api/calls';

const COMMENTS_AND_STRINGS = /\/\*[^]*?\*\/|\/\/.*|"(?:\\.|[^"\\\n])*"/g;

/** Assembly for lines of `MACRO LINE FILE`, from the text of each source file by its base name. */
export function macroUsesOf(sources: readonly (readonly [name: string, text: string])[]): string {
  const names = new Set(C_HEADERS.flatMap(({ macros }) => macros.map(({ name }) => name)));
  const uses = sources.flatMap(([file, text]) =>
    text
      .replace(COMMENTS_AND_STRINGS, (match) => match.replace(/[^\n]/g, ''))
      .split('\n')
      .flatMap((line, index) =>
        (line.match(/\w+/g) ?? [])
          .filter((word) => names.has(word))
          .map((name) => `${name} ${index + 1} ${file}\n`),
      ),
  );
  const encoder = new TextEncoder();
  const bytes = uses.map((use) => `.byte ${encoder.encode(use).join(',')}\n`);
  return `.section .rtos.macros, "", %progbits\n${bytes.join('')}`;
}
