import type { OpenedTrace } from './open';

export interface ExportFormat {
  /** An output file that ends in this needs no `--format`. */
  readonly extension: string;
  /** Gives the file's contents in pieces. It loads its own code, so that listing the formats costs nothing. */
  readonly convert: (opened: OpenedTrace) => Promise<Iterable<string | Uint8Array>>;
}

/** What `rtos export` can write. Its help and its errors follow from this table. */
export const EXPORT_FORMATS: Readonly<Record<string, ExportFormat>> = {
  perfetto: {
    extension: '.json',
    convert: async ({ trace }) => (await import('@rtos/trace-export')).toPerfetto(trace),
  },
  vcd: { extension: '.vcd', convert: async ({ trace }) => (await import('@rtos/trace-export')).toVcd(trace) },
  csv: { extension: '.csv', convert: async ({ trace }) => (await import('@rtos/trace-export')).toCsv(trace) },
  html: { extension: '.html', convert: async (opened) => (await import('../view/html')).toHtml(opened) },
};
