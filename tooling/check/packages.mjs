// Packs everything, and uses it as someone would who has no checkout: from the tarballs, and from git.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from '../scripts/pnpm.mjs';
import { checkCli } from './cli.mjs';
import { lintTarball } from './lint-tarball.mjs';
import { expectText, Project, run } from './project.mjs';

const scratch = mkdtempSync(join(tmpdir(), 'rtos-packages-'));
const tarballs = join(scratch, 'tarballs');
const manifestOf = (name) =>
  JSON.parse(readFileSync(join(root, name === 'cli' ? 'apps' : 'packages', name, 'package.json'), 'utf8'));

/** The tarballs of some packages and of those that they depend on. */
function tarballsFor(...wanted) {
  const names = new Set(wanted);
  for (const name of names) {
    for (const dependency of Object.keys(manifestOf(name).dependencies ?? {})) {
      if (dependency.startsWith('@rtos/')) names.add(dependency.slice('@rtos/'.length));
    }
  }
  return [...names].map((name) => join(tarballs, `rtos-${name}-${manifestOf(name).version}.tgz`));
}

const CHECKS = {
  async 'every tarball passes publint and are-the-types-wrong'() {
    const files = readdirSync(tarballs).map((file) => join(tarballs, file));
    const problems = [];
    for (const file of files) problems.push(...(await lintTarball(file)));
    if (files.length === 0 || problems.length > 0)
      throw new Error(problems.join('\n') || 'Nothing was packed.');
  },

  '@rtos/heap-4 works alone'() {
    const project = new Project(scratch, 'heap', tarballsFor('heap-4'));
    project.write(
      'alone.mjs',
      "import { heap4 } from '@rtos/heap-4';\nconsole.log(heap4({ size: 1024 }).create().allocate(100).toString(16));",
    );
    expectText(project.run('node', 'alone.mjs'), '20000008');
  },

  'every package loads'() {
    const names = readdirSync(join(root, 'packages'));
    const project = new Project(scratch, 'all', tarballsFor(...names));
    project.write(
      'all.mjs',
      `${names.map((name) => `import '@rtos/${name}';`).join('\n')}\nconsole.log('loaded');`,
    );
    expectText(project.run('node', 'all.mjs'), 'loaded');
  },

  'a TypeScript design type-checks, and runs with its port swapped'() {
    const packages = tarballsFor('design', 'system', 'port-cortex-m0');
    const project = new Project(scratch, 'design', [...packages, 'typescript@6.0.3']);
    project.write('design.ts', readFileSync(join(root, 'apps/cli/templates/typescript/design.ts')));
    project.write('swapped.ts', readFileSync(new URL('fixtures/swapped.ts', import.meta.url)));
    project.run('npx', 'tsc', '--strict', '--module', 'nodenext', '--target', 'es2022', 'swapped.ts');
    expectText(project.run('node', 'swapped.js'), 'cortex-m0 paused 3600000');
  },

  async 'the CLI works from its tarball'() {
    const project = new Project(scratch, 'cli', tarballsFor('cli'));
    await checkCli(project);
    project.rtos('init', '--typescript', 'started');
    const started = join(project.folder, 'started');
    run(started, 'npm', 'install', '--no-audit', '--no-fund');
    run(started, 'npm', 'run', 'typecheck');
    run(started, 'npm', 'test');
    expectText(project.rtos('run', 'started/design.ts', '--strict'), 'parser');
  },

  async 'the CLI installs from git'() {
    await checkCli(new Project(scratch, 'git', [`git+${pathToFileURL(root)}`]));
  },
};

try {
  run(root, 'node', 'tooling/scripts/pack.mjs', tarballs);
  for (const [name, check] of Object.entries(CHECKS)) {
    await check();
    console.log(`ok: ${name}`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
