/** What a scenario file may be at most. Each is far above what a design needs. */
export const SCENARIO_LIMITS = Object.freeze({
  bytes: 4 * 1024 * 1024,
  nesting: 32,
  /** How much aliases may multiply the document, as the YAML library counts it. */
  aliasExpansion: 2000,
  statementLength: 1000,
});
