// Writes every package's type declarations into its dist. One compiler for all takes about as long as one for each would.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import ts from 'typescript';
import { entryPointsOf } from './entry-points.mjs';

const folders = readdirSync('packages')
  .map((name) => resolve('packages', name))
  .filter((folder) => existsSync(join(folder, 'package.json')));

for (const dist of folders.map((folder) => join(folder, 'dist')).filter(existsSync)) {
  for (const file of readdirSync(dist, { recursive: true }))
    if (file.endsWith('.d.ts')) rmSync(join(dist, file));
}

const { options } = ts.parseJsonConfigFileContent(
  JSON.parse(readFileSync('tsconfig.base.json', 'utf8')),
  ts.sys,
  resolve('.'),
);
const entryPoints = folders.flatMap((folder) => entryPointsOf(folder).map((file) => join(folder, file)));
// Types are checked by a script of their own.
const program = ts.createProgram(entryPoints, {
  ...options,
  declaration: true,
  emitDeclarationOnly: true,
  noCheck: true,
});

/** Node's resolution needs the whole name of a file. */
function withExtensions(text, source) {
  return text.replaceAll(/((?:from |import\()['"])(\.[^'"]*)/g, (_, start, path) => {
    const isFile = existsSync(resolve(dirname(source), `${path}.ts`));
    return `${start}${path}${isFile ? '.js' : '/index.js'}`;
  });
}

const { diagnostics } = program.emit(undefined, (file, text) => {
  const [name, , ...rest] = relative('packages', file).split(/[/\\]/);
  const target = join('packages', name, 'dist', ...rest);
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, withExtensions(text, file));
});
if (diagnostics.length > 0) {
  console.error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  process.exitCode = 1;
}
