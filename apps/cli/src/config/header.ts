import type { ConfigHeader, HeaderPlace } from '@rtos/config-header';
import { readConfigHeaderFile } from '@rtos/config-header/node';
import { oneLine } from '@rtos/text';
import { shortPath } from '../terminal/paths';
import type { CompilerOptions } from './options';

export function loadHeader(file: string, options: CompilerOptions): ConfigHeader {
  return readConfigHeaderFile(file, { defines: definesOf(options), includeFolders: options.include });
}

export function definesOf({ define = [] }: CompilerOptions): Record<string, string> {
  const defines = define.map((text) => {
    const [name, ...value] = text.split('=');
    return [name, value.length === 0 ? '1' : value.join('=')];
  });
  return Object.fromEntries(defines);
}

/** A remark on a header, in the form that compilers use and editors follow. */
export function remark(
  kind: string,
  { file, line, message }: Partial<HeaderPlace> & { readonly message: string },
): string {
  const place = file !== undefined && line !== undefined ? `${shortPath(file)}:${line}: ` : '';
  return oneLine(`${kind}: ${place}${message}`);
}
