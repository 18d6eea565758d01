import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { readConfigHeaderFile } from './node';

function project(files) {
  const root = mkdtempSync(join(tmpdir(), 'header-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  return (name) => join(root, name);
}

it('looks beside the including file for quotes, and in the -I folders first for angle brackets', () => {
  const path = project({
    'app/config.h': '#include "a.h"\n#define B_H <b.h>\n#include B_H\n#include "sub\\c.h"',
    'app/a.h': '#define configA 1',
    'app/b.h': '#define configB 1',
    'app/sub/c.h': '#include "d.h"',
    'app/sub/d.h': Buffer.from('\ufeff#define configD 4', 'utf16le'),
    'sdk/a.h': '#define configA 2',
    'sdk/b.h': '#define configB 2',
  });
  const header = readConfigHeaderFile(path('app/config.h'), { includeFolders: [path('sdk')] });
  expect([header.values, header.warnings]).toEqual([{ configA: 1, configB: 2, configD: 4 }, []]);
  expect(header.definitions.configB.file).toBe(path('sdk/b.h'));
});

it('obeys #pragma once and #include_next', () => {
  const path = project({
    'app/config.h': '#pragma once\n#include "../app/config.h"\n#include <a.h>',
    'one/a.h': '#include_next <a.h>',
    'two/a.h': '#define configA 2',
  });
  const header = readConfigHeaderFile(path('app/config.h'), { includeFolders: [path('one'), path('two')] });
  expect(header.values).toEqual({ configA: 2 });
});

it('names what cannot be read', () => {
  const path = project({ 'config.h': '#include "sub"', 'sub/a.h': '' });
  expect(() => readConfigHeaderFile(path('none.h'))).toThrow('no such file');
  expect(() => readConfigHeaderFile(path('sub'))).toThrow('is a folder');
  const { warnings } = readConfigHeaderFile(path('config.h'), { includeFolders: [path('typo')] });
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining('typo is not a folder'),
    expect.stringContaining('sub was not found'),
  ]);
});
