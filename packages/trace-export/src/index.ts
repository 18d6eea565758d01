export { toCsv } from './csv';
export { toPerfetto } from './perfetto';
export { toVcd } from './vcd';
