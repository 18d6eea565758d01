export { decodeLines, decodeText, MAX_LINE_LENGTH } from './decode';
export { counted, formatCount, formatDuration, formatMoment, formatShare } from './figures';
export { oneLine, printable } from './printable';
export { wrapWords } from './wrap';
