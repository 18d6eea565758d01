// Compiling the CLI takes longer than most runs, so the build leaves V8's bytecode for it beside the bundle.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Script } from 'node:vm';

type Main = (require: NodeJS.Require, bundleUrl: string) => void;

const BUNDLE = new URL('main.cjs', import.meta.url);

/** Bytecode fits one build of Node, and V8's own check does not tell every two apart. Any other compiles the source. */
export const BYTECODE: URL = new URL(
  `main.${process.version}-${statSync(process.execPath).size}.bytecode`,
  import.meta.url,
);

export function compileMain(): Script {
  return new Script(readFileSync(BUNDLE, 'utf8'), {
    // Not a path, since bytecode keeps the name that it was made under.
    filename: 'rtos',
    cachedData: existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined,
  });
}

export function runMain(script: Script): void {
  (script.runInThisContext() as Main)(createRequire(BUNDLE), BUNDLE.href);
}
