// All that users can reach, one line for each: `@rtos/list List.insert`, or `rtos run --json`.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import ts from 'typescript';
import { entryPointsOf } from '../build/entry-points.mjs';

const root = resolve(import.meta.dirname, '../..');
const HIDDEN = ts.ModifierFlags.Private | ts.ModifierFlags.Protected;

const isOffered = (symbol: ts.Symbol) =>
  !/^(#|__@|prototype$)/.test(symbol.name) &&
  !symbol.getJsDocTags().some(({ name }) => name === 'internal') &&
  !symbol.declarations?.some((declaration) => ts.getCombinedModifierFlags(declaration) & HIDDEN);

/** The build strips a whole `export` statement that is marked so. */
const isExportedForUs = (symbol: ts.Symbol) =>
  symbol.declarations?.some(
    (declaration) =>
      ts.isExportSpecifier(declaration) &&
      ts.getJSDocTags(declaration.parent.parent).some(({ tagName }) => tagName.text === 'internal'),
  );

function membersOf(symbol: ts.Symbol, checker: ts.TypeChecker): ts.Symbol[] {
  if (!(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface))) return [];
  const statics = [...(symbol.exports?.values() ?? [])];
  return [...checker.getPropertiesOfType(checker.getDeclaredTypeOfSymbol(symbol)), ...statics].filter(
    isOffered,
  );
}

export function surfaceOfPackages(): string[] {
  const entryPoints = readdirSync(join(root, 'packages')).flatMap((name) => {
    const folder = join(root, 'packages', name);
    if (!existsSync(join(folder, 'package.json'))) return [];
    return entryPointsOf(folder).map((file) => ({
      file: join(folder, file),
      name: `@rtos/${name}/${basename(file, '.ts')}`.replace(/\/index$/, ''),
    }));
  });
  const config = JSON.parse(readFileSync(join(root, 'tsconfig.base.json'), 'utf8'));
  const { options } = ts.parseJsonConfigFileContent({ ...config, files: [] }, ts.sys, root);
  // Without the types of Node and of browsers, which no name depends on, it takes half the time.
  const program = ts.createProgram(
    entryPoints.map(({ file }) => file),
    { ...options, types: [], lib: ['lib.es2023.d.ts'] },
  );
  const checker = program.getTypeChecker();
  return entryPoints.flatMap(({ file, name }) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
      .filter((exported) => !isExportedForUs(exported))
      .flatMap((exported) => {
        const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
        const line = `${name} ${exported.name}`;
        return [line, ...membersOf(symbol, checker).map((member) => `${line}.${member.name}`)];
      }),
  );
}

export function surfaceOfCommand(command, words = command.name()): string[] {
  const flags = [...command.options.flatMap(({ short, long }) => [short, long]), '-h', '--help'];
  return [
    ...flags.filter(Boolean).map((flag) => `${words} ${flag}`),
    ...command.commands.flatMap((each) => surfaceOfCommand(each, `${words} ${each.name()}`)),
  ];
}
