import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** What npm tells its scripts would send a nested npm back to this repository. */
const environment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cache))/.test(name)),
);

/** Gives what a command prints, and throws if it fails. */
export function run(cwd, command, ...words) {
  const { status, stdout, stderr } = spawnSync(command, words, { cwd, env: environment, encoding: 'utf8' });
  if (status !== 0)
    throw new Error(`${command} ${words.join(' ')} ended with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

export function expectText(text, part) {
  if (!text.includes(part)) throw new Error(`"${part}" is not in:\n${text.slice(0, 2000)}`);
}

/** An empty folder with some packages installed in it. */
export class Project {
  constructor(parent, name, packages) {
    this.folder = join(parent, name);
    this.cli = join(this.folder, 'node_modules/.bin/rtos');
    mkdirSync(this.folder);
    this.write('package.json', '{ "private": true, "type": "module" }');
    this.run('npm', 'install', '--no-audit', '--no-fund', ...packages);
  }

  write(name, content) {
    writeFileSync(join(this.folder, name), content);
  }

  run(command, ...words) {
    return run(this.folder, command, ...words);
  }

  rtos(...words) {
    return this.run(this.cli, ...words);
  }
}
