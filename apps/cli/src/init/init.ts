import { existsSync, lstatSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '@rtos/core';
import { scenarioJsonSchema } from '@rtos/scenario';
import { printable } from '@rtos/text';
import { writeHeaders } from '@rtos/toolchain/node';
import { C_SOURCES } from '../build/build';
import { withFile } from '../files';
import { print } from '../terminal/output';
import { printNextSteps } from './next-steps';
import { copyVendored, vendoredPackages } from './vendored';

const TEMPLATES = fileURLToPath(new URL('../templates', import.meta.url));

interface Project {
  /** Contents by name. */
  readonly files: Readonly<Record<string, string>>;
  /** What makes each folder, by name. */
  readonly folders: Readonly<Record<string, (path: string) => void>>;
  readonly nextSteps: readonly string[];
}

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;
const template = (path: string): string => readFileSync(join(TEMPLATES, path), 'utf8');

export function init(folder: string, options: { typescript?: boolean; c?: boolean }): void {
  const { files, folders, nextSteps } = (
    options.c ? cProject : options.typescript ? typescriptProject : scenarioProject
  )(folder);
  const names = [...Object.keys(files), ...Object.keys(folders)];
  withFile('write', folder, () => {
    const taken = names.filter((name) => lstatSync(join(folder, name), { throwIfNoEntry: false }));
    if (taken.length > 0) {
      throw new InputError(
        `It already has ${taken.join(', ')}, so nothing was written. Name a new folder: rtos init my-design.`,
        { file: folder },
      );
    }
    mkdirSync(folder, { recursive: true });
    for (const [name, content] of Object.entries(files))
      writeFileSync(join(folder, name), content, { flag: 'wx' });
    for (const [name, make] of Object.entries(folders)) make(join(folder, name));
  });
  print(printable(`Wrote ${names.join(', ')}${folder === '.' ? '' : ` in ${folder}`}. From there:\n`));
  printNextSteps(nextSteps);
}

function scenarioProject(): Project {
  return {
    files: {
      'design.yaml': template('scenario/design.yaml'),
      'scenario.schema.json': json(scenarioJsonSchema()),
    },
    folders: {},
    nextSteps: ['rtos run design.yaml', 'rtos view design.yaml', 'rtos explore design.yaml'],
  };
}

function typescriptProject(folder: string): Project {
  return {
    files: {
      'design.ts': template('typescript/design.ts'),
      'design.test.ts': template('typescript/design.test.ts'),
      ...testSetUp(folder),
    },
    folders: { vendor: copyVendored },
    nextSteps: ['rtos run design.ts', 'npm install', 'npm test'],
  };
}

/** The copy of the headers is for an editor. A build brings its own. */
function cProject(folder: string): Project {
  return {
    files: {
      ...Object.fromEntries(
        ['main.c', 'FreeRTOSConfig.h', 'main.test.ts'].map((name) => [name, template(`c/${name}`)]),
      ),
      'compile_flags.txt': '--target=arm-none-eabi\n-mcpu=cortex-m3\n-I.\n-Iinclude\n',
      ...testSetUp(folder),
    },
    folders: { include: (path) => writeHeaders(path, C_SOURCES), vendor: copyVendored },
    nextSteps: ['rtos run main.c', 'rtos view main.c', 'npm install', 'npm test'],
  };
}

/** The project gets its own copy of the packages, so it installs without a registry that has them. */
function testSetUp(folder: string): Project['files'] {
  const manifest = {
    private: true,
    type: 'module',
    scripts: { test: 'vitest run', typecheck: 'tsc' },
    dependencies: {
      ...Object.fromEntries(vendoredPackages().map((name) => [`@rtos/${name}`, `file:vendor/${name}`])),
      rxjs: '^7.8.2',
    },
    devDependencies: { '@types/node': '^20.19.0', typescript: '~6.0.3', vitest: '^4.1.12' },
  };
  const compilerOptions = {
    target: 'ES2022',
    module: 'NodeNext',
    types: ['node'],
    strict: true,
    noEmit: true,
    skipLibCheck: true,
  };
  return {
    'package.json': json(manifest),
    'tsconfig.json': json({ compilerOptions, exclude: ['vendor', 'node_modules'] }),
    ...(!existsSync(join(folder, '.gitignore')) && { '.gitignore': 'node_modules\n' }),
  };
}
