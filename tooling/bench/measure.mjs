import { spawnSync } from 'node:child_process';
import { cliPath } from '../scripts/pnpm.mjs';

const REPEATS = 3;
const REPORT_MEMORY =
  "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";

/** The least of a few tries, since other work on the machine can only add time. */
export function secondsFor(job, repeats = REPEATS) {
  const tries = Array.from({ length: repeats }, () => {
    const start = performance.now();
    job();
    return (performance.now() - start) / 1000;
  });
  return Math.min(...tries);
}

export function node(...words) {
  const result = spawnSync(process.execPath, words, { encoding: 'utf8' });
  if (result.status !== 0)
    throw new Error(`node ${words.join(' ')} failed:\n${result.stdout}${result.stderr}`);
  return result;
}

export const rtos = (...words) => node(cliPath, ...words).stdout;

/** The time that the run itself takes, without the command's start-up. */
export function secondsToRun(file, cycles, ...flags) {
  const [whole, startUp] = [cycles, 10].map((length) =>
    secondsFor(() => rtos('run', file, '--json', '--for', `${length}cycles`, ...flags)),
  );
  return whole - startUp;
}

export function peakMebibytes(...words) {
  return Number(node('--import', REPORT_MEMORY, cliPath, ...words).stderr) / 1024;
}

/** Two generators that do nothing, resumed in turn: the least that any model with a generator for each task could cost. */
export function secondsPerResume() {
  function* task() {
    for (;;) yield 1;
  }
  const tasks = [task(), task()];
  const resumes = 1e7;
  const resumeAll = () => {
    for (let count = 0; count < resumes; count++) tasks[count & 1].next();
  };
  return secondsFor(resumeAll, 1) / resumes;
}

export function printTable(heading, rows) {
  const widths = heading.map((_, column) => Math.max(...[heading, ...rows].map((row) => row[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  console.log([heading, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n'), '\n');
}
