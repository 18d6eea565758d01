import { spawnSync } from 'node:child_process';
import { cliPath } from '../scripts/pnpm.mjs';

const TRIES = 5;
const REPORT_MEMORY =
  "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";

export function secondsFor(job) {
  const start = performance.now();
  job();
  return (performance.now() - start) / 1000;
}

/** The least that each measure gives, since other work can only add time. They take turns, so a busy spell hits all alike. */
export function leastOfEach(measures, tries = TRIES) {
  const rounds = Array.from({ length: tries }, () => measures.map((measure) => measure()));
  return measures.map((_, index) => Math.min(...rounds.map((round) => round[index])));
}

export function node(...words) {
  const result = spawnSync(process.execPath, words, { encoding: 'utf8' });
  if (result.status !== 0)
    throw new Error(`node ${words.join(' ')} failed:\n${result.stdout}${result.stderr}`);
  return result;
}

export const rtos = (...words) => node(cliPath, ...words).stdout;

/** The time that each run itself takes, without the command's start-up, and the time of a resume. */
export function secondsToRun(runs) {
  const measures = runs.flatMap(({ file, cycles, flags }) =>
    [cycles, 10].map(
      (length) => () => secondsFor(() => rtos('run', file, '--json', '--for', `${length}cycles`, ...flags)),
    ),
  );
  const [resume, ...seconds] = leastOfEach([secondsPerResume, ...measures]);
  return { resume, runs: runs.map((_, index) => seconds[2 * index] - seconds[2 * index + 1]) };
}

export function peakMebibytes(...words) {
  return Number(node('--import', REPORT_MEMORY, cliPath, ...words).stderr) / 1024;
}

function* idleTask() {
  for (;;) yield 1;
}

/** Two generators that do nothing, resumed in turn: the least that any model with a generator for each task could cost. */
function secondsPerResume() {
  const tasks = [idleTask(), idleTask()];
  const resumes = 1e7;
  const resumeAll = () => {
    for (let count = 0; count < resumes; count++) tasks[count & 1].next();
  };
  return secondsFor(resumeAll) / resumes;
}

export function printTable(heading, rows) {
  const widths = heading.map((_, column) => Math.max(...[heading, ...rows].map((row) => row[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  console.log([heading, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n'), '\n');
}
