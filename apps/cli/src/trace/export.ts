import { extname } from 'node:path';
import { InputError } from '@rtos/core';
import { printRaw } from '../terminal/output';
import { EXPORT_FORMATS, type ExportFormat } from './formats';
import { openTrace } from './open';
import { openOutput } from './output';
import { filesNamedBy, ProjectSources } from './sources';

interface ExportOptions {
  readonly format?: string;
  readonly output: string;
  readonly withSources?: boolean;
}

export async function exportTrace(file: string, options: ExportOptions): Promise<void> {
  const { convert, extension } = formatFor(options);
  if (options.withSources && extension !== '.html')
    throw new InputError('Only an HTML export can hold source files.');
  const opened = openTrace(file);
  const sources = options.withSources ? new ProjectSources(file).readAll(filesNamedBy(opened.trace)) : [];
  const pieces = await convert({ ...opened, sources });
  if (options.output === '-') {
    for (const piece of pieces) printRaw(piece);
    return;
  }
  const output = openOutput(options.output, { inputs: [file], designName: opened.trace.header.design });
  for (const piece of pieces) output.write(piece);
  output.commit();
}

function formatFor({ format, output }: ExportOptions): ExportFormat {
  const formats = Object.entries(EXPORT_FORMATS);
  const found = formats.find(([name, { extension }]) =>
    format ? name === format : extension === extname(output).toLowerCase(),
  );
  if (found) return found[1];
  const choices = formats.map(([name, { extension }]) => `${name} (${extension})`).join(', ');
  throw new InputError(
    `Its extension does not tell which format to write. Give --format with one of ${choices}.`,
    { file: output },
  );
}
