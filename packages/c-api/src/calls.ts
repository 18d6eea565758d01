// An entry point of its own, since the table is parsed as it loads and only compiled firmware needs it.
export { C_HEADERS } from './table';
export type { CFunction, CHeader, CMacro } from './table/declaration';
