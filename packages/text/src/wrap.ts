/** Any white space but that between a number and its unit. */
const BREAK = /\s+(?!(?:µs|ms|s)\b)/;

/** Breaks a paragraph into lines. A word that is longer than a line stays whole. */
export function wrapWords(text: string, columns: number): string[] {
  const lines: string[] = [];
  for (const word of text.trim().split(BREAK)) {
    const last = lines.at(-1);
    const piece = word.replace(/\s+/g, ' ');
    if (last !== undefined && last.length + 1 + piece.length <= columns)
      lines[lines.length - 1] = `${last} ${piece}`;
    else lines.push(piece);
  }
  return lines;
}
