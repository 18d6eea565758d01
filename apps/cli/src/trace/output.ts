// An output must never replace an input: one of this command's, or the design that made a trace, or a file that either
// of them includes. Not all of these are known here, so a file of a kind that is only ever read is refused too.
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '@rtos/core';
import { AtomicFile, startOf } from '../files';

const SOURCE_NAME = /\.(?:ya?ml|[cm]?[jt]s|[ch](?:pp|xx|c|h)?|inc|def|s|ld|elf|axf|log)$/i;
const ELF_OR_SCENARIO = /^.ELF|^[^{]{0,4}\{[^]*"(?:functions|firmware)"\s*:\s*[{"]/;
const TRACE = /^.RTRACE\n/s;
const BYTES_LOOKED_AT = 1 << 16;

interface Beside {
  /** The files that the command reads. */
  readonly inputs?: readonly (string | undefined)[];
  /** The name, with no folder, of the design that made the trace which is read. */
  readonly designName?: string;
  readonly isTrace?: boolean;
}

/** Starts a file, unless that would write over an input, under whatever name. */
export function openOutput(file: string, beside: Beside = {}): AtomicFile {
  if (file === '') throw new InputError('The name of the file to write is empty.');
  const objection = objectionTo(file, beside);
  if (objection) throw new InputError(`${objection}, and would write over it. Give another name.`, { file });
  return new AtomicFile(file);
}

export function writeWhole(file: string, data: Uint8Array | string, beside?: Beside): void {
  const output = openOutput(file, beside);
  output.write(data);
  output.commit();
}

function objectionTo(file: string, { inputs = [], designName, isTrace }: Beside): string | undefined {
  const identity = identityOf(file);
  if (identity === undefined) return undefined;
  if (inputs.some((input) => input !== undefined && identityOf(input) === identity))
    return 'This command reads that file';
  // Without its NULs, UTF-16 reads as any other text.
  const start = Buffer.from(startOf(file, BYTES_LOOKED_AT)).toString('latin1').replaceAll('\0', '');
  if (start === '') return undefined;
  if (basename(file) === designName) return 'This command exports a trace of that design';
  if (TRACE.test(start)) return isTrace ? undefined : 'This command writes no trace, but that file is one';
  if (SOURCE_NAME.test(file) || ELF_OR_SCENARIO.test(start))
    return 'This command writes no design, source, firmware or log, but that file is one';
  return undefined;
}

function identityOf(file: string): string | undefined {
  try {
    const status = statSync(file, { bigint: true });
    return status.isFile() ? `${status.dev}:${status.ino}` : undefined;
  } catch {
    return undefined;
  }
}
