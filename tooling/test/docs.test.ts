import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { SETTINGS } from '@rtos/core';
import { readBoardFile, readScenario } from '@rtos/scenario';
import { createSystem, isDesign } from '@rtos/system';
import ts from 'typescript';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { type Page, pages, root } from './markdown';
import { lacks } from './tools';

// Inside the repository, so that the snippets can import what it has installed.
const folder = join(root, '.snippets');
mkdirSync(folder, { recursive: true });
afterAll(() => rmSync(folder, { recursive: true }));

const blocksIn = (wanted: string) =>
  pages.flatMap(({ file, blocks }) =>
    blocks
      .filter(({ language }) => language === wanted)
      .map((block) => ({ ...block, place: `${file}:${block.line}` })),
  );

const snippets = blocksIn('ts').map((block) => {
  const path = join(folder, `${block.place.replaceAll(/\W/g, '-')}.ts`);
  writeFileSync(path, `${block.code}\nexport {};\n`);
  return { ...block, path, declaresTests: /from '(vitest|@rtos\/port-kit)'/.test(block.code) };
});

describe('TypeScript', () => {
  test.each(snippets.filter(({ declaresTests }) => !declaresTests))('$place runs', async ({ path }) => {
    const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
    onTestFinished(() => log.mockRestore());
    const exports = await import(path);
    if (isDesign(exports.default)) expect(createSystem(exports.default).run()).not.toBe('faulted');
    else
      expect(
        log.mock.calls.length + Object.keys(exports).length,
        'it prints or exports something',
      ).toBeGreaterThan(0);
  });

  describe.each(snippets.filter(({ declaresTests }) => declaresTests))('$place', async ({ path }) => {
    await import(path);
  });

  test('all of it type-checks', () => {
    const { options } = ts.parseJsonConfigFileContent(
      JSON.parse(readFileSync(join(root, 'tsconfig.base.json'), 'utf8')),
      ts.sys,
      root,
    );
    const paths = snippets.map(({ path }) => path);
    const program = ts.createProgram(paths, {
      ...options,
      noEmit: true,
      typeRoots: [join(root, 'node_modules/@types')],
    });
    const problems = paths.flatMap((path) => ts.getPreEmitDiagnostics(program, program.getSourceFile(path)));
    expect(ts.formatDiagnostics(problems, ts.createCompilerHost(options))).toBe('');
  });
});

const isBoard = (code: string) => /^firmware:/m.test(code);

test.each(blocksIn('yaml').filter(({ code }) => isBoard(code)))(
  'the board file at $place is well formed',
  ({ code, place }) => {
    expect(readBoardFile(code, place).problems.isEmpty).toBe(true);
  },
);

test.each(blocksIn('yaml').filter(({ code }) => /^functions:/m.test(code) && !isBoard(code)))(
  'the scenario at $place runs',
  ({ code, place }) => {
    const system = createSystem(readScenario(code, place));
    system.run();
    expect(system.now).toBeGreaterThan(0);
  },
);

/** Follows a page as a reader would: saves its files, makes its changes, and types its commands. */
function follow({ blocks }: Page, cwd: string) {
  for (const { language, code } of blocks) {
    if (language === 'c' && lacks('arm-none-eabi-gcc')) return;
    const saved = ['yaml', 'c'].includes(language) && /^(?:#|\/\/) (\S+\.(?:yaml|c))\n/.exec(code)?.[1];
    if (saved) writeFileSync(join(cwd, saved), code);
    if (language === 'diff') applyChange(code, cwd);
    if (language === 'console') for (const session of code.split(/^\$ /m).slice(1)) typeCommand(session, cwd);
  }
}

function applyChange(diff: string, cwd: string) {
  const [heading, ...lines] = diff.trimEnd().split('\n');
  const file = join(cwd, heading.replace('--- ', ''));
  const [before, after] = ['-', '+'].map((sign) =>
    lines.flatMap((line) => (line.startsWith(sign) ? [line.slice(1)] : [])).join('\n'),
  );
  expect(readFileSync(file, 'utf8')).toContain(before);
  writeFileSync(file, readFileSync(file, 'utf8').replace(before, after));
}

/** What is shown must be part of what is printed. A command that shows no fault or race must succeed. */
function typeCommand(session: string, cwd: string) {
  const [command, ...shown] = session.trimEnd().split('\n');
  const [, ...words] = command.split(' ');
  const env = { ...process.env, NO_COLOR: '1' };
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    [join(root, 'apps/cli/dist/rtos.js'), ...words],
    { cwd, env, encoding: 'utf8' },
  );
  const printed = (stdout + stderr).replaceAll(/[^\s(]*\/examples\//g, '');
  expect(printed, command).toContain(shown.join('\n'));
  expect(status, `${command}\n${printed}`).toBe(
    shown.some((line) => /^(fault|warning data-race) /.test(line)) ? 1 : 0,
  );
}

test.each(pages.filter(({ blocks }) => blocks.some(({ language }) => language === 'console')))(
  'the commands of $file print what it shows',
  (page) => {
    const cwd = mkdtempSync(join(tmpdir(), 'rtos-docs-'));
    onTestFinished(() => rmSync(cwd, { recursive: true }));
    follow(page, cwd);
  },
);

test('every link leads to a file, and to a heading in it', () => {
  const anchorsOf = (file: string) =>
    [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replaceAll(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap(({ file, text }) =>
    [...text.replaceAll(/^```[^]*?^```$/gm, '').matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(
      ([link, path, anchor]) => {
        const target = path ? join(root, dirname(file), path) : join(root, file);
        return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor))
          ? []
          : [`${file}: ${link}`];
      },
    ),
  );
  expect(broken).toEqual([]);
});

test('the README lists every page of the manual', () => {
  const readme = readFileSync(join(root, 'README.md'), 'utf8');
  expect(
    pages
      .filter(({ file }) => file.startsWith('docs/') && !readme.includes(`(${file})`))
      .map(({ file }) => file),
  ).toEqual([]);
});

test('the table of settings has each one, with its default', () => {
  const rows = readFileSync(join(root, 'docs/settings.md'), 'utf8').matchAll(
    /^\| `((?:config|INCLUDE_)\w+)` +\| `(\w+)` +\| (\d+)?/gm,
  );
  const listed = [...rows].map(([, cName, name, value]) => [
    name,
    cName,
    Number(value ?? SETTINGS[name].modelDefault),
  ]);
  expect(listed).toEqual(
    Object.entries(SETTINGS).map(([name, { cName, modelDefault }]) => [name, cName, Number(modelDefault)]),
  );
});
