/** A word as the user's shell needs it. */
export function quoted(word: string): string {
  if (process.platform === 'win32')
    return /^[\w./\\:-]+$/.test(word) ? word : `"${word.replaceAll('"', '""')}"`;
  return /^[\w./:@+-][\w./:@+=-]*$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}
