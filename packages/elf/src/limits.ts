/** What the reader refuses to go beyond. The largest Cortex-M firmware stays well inside. */
export const ELF_LIMITS = Object.freeze({
  fileBytes: 256 << 20,
  /** Of all that the segments load. */
  imageBytes: 64 << 20,
  segments: 1024,
  symbols: 1_000_000,
  /** Of all the symbols' names together. */
  nameBytes: 64 << 20,
  /** Of one compressed section, once it is inflated. */
  inflatedBytes: 128 << 20,
  /** Debug entries, line rows, ranges and macros together. What lies past this is left unread. */
  debugRecords: 8_000_000,
  /** Of scopes, of types and of included files. */
  nesting: 200,
});
