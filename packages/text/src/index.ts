export { decodeLines, decodeText, MAX_LINE_LENGTH } from './decode';
export { counted, formatDuration, formatMoment, formatShare } from './figures';
export { oneLine, printable } from './printable';
