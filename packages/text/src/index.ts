export { decodeLines, decodeText, MAX_LINE_LENGTH } from './decode';
export { printable } from './printable';
