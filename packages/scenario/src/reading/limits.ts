/** What a scenario file may be at most. Each is far above what a design needs. */
export const SCENARIO_LIMITS = Object.freeze({
  bytes: 4 * 1024 * 1024,
  nesting: 32,
  /** How much aliases may multiply the document, as the YAML library counts it. */
  aliasExpansion: 2000,
  /** Of an item in the list form. */
  statementLength: 1000,
  /** Of blocks, brackets and operators in C. */
  codeNesting: 200,
  /** How many tokens macros may give in all. */
  macroTokens: 1_000_000,
  /** Of calls to the scenario's own functions. */
  callDepth: 200,
});
