import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { expectText } from './project.mjs';

const VIEWER_TIMEOUT_MS = 60_000;

/** Runs every example, and the commands that need files or threads of the CLI's own. */
export async function checkCli(project) {
  const examples = [...project.rtos('examples').matchAll(/^(\S+) +(?:yaml|ts) /gm)].map(([, name]) => name);
  expectText(examples.join(), 'deferred-interrupt');
  for (const name of examples) expectText(project.rtos('run', name, '--for', '10ms'), 'context switch');
  expectText(project.rtos('heap', 'stress', '--iterations', '10'), 'heap_4');
  project.rtos('init');
  expectText(project.rtos('explore', 'design.yaml', '--runs', '100', '--json'), '"findings": []');
  project.rtos('run', 'design.yaml', '--trace', 'run.rtrace');
  project.rtos('export', 'run.rtrace', '--format', 'html', '-o', 'run.html');
  await checkViewer(project, 'run.rtrace');
  expectText(project.rtos('run', 'priority-inversion-c'), 'control has had the bus');
  project.rtos('init', '--c', 'in-c');
  project.rtos('build', 'in-c/main.c', '-o', 'app.elf');
  expectText(project.rtos('run', 'app.elf', '--for', '300ms'), '250 readings');
  await checkViewer(project, 'app.elf');
}

async function checkViewer({ cli, folder }, file) {
  const server = spawn(cli, ['view', file, '--no-open'], {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'inherit'],
    timeout: VIEWER_TIMEOUT_MS,
  });
  try {
    for await (const line of createInterface(server.stdout)) {
      const url = /http:\/\/(127\.0\.0\.1|localhost):\S+/.exec(line)?.[0];
      if (url) return expectText(await (await fetch(url)).text(), '<script');
    }
    throw new Error('rtos view ended without giving its address.');
  } finally {
    server.kill();
  }
}
