/** Control characters other than tab and line feed, and the marks that break or reorder a line. */
const UNSAFE = /[^\P{Cc}\t\n]|[\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

/**
 * Spells out what a terminal would obey instead of showing: ESC becomes `\x1b`, and a right-to-left override
 * `\u202e`. Tabs and line feeds stay, so a whole message can be passed, and passing it twice changes nothing.
 */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => {
    const hex = character.charCodeAt(0).toString(16);
    return hex.length <= 2 ? `\\x${hex.padStart(2, '0')}` : `\\u${hex.padStart(4, '0')}`;
  });
}

/** A user's name as one line of plain text. */
export function oneLine(text: string): string {
  return printable(text).replaceAll('\n', '\\n').replaceAll('\t', '\\t');
}
