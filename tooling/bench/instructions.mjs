// One bare-metal program, on QEMU and on `rtos run`.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { leastOfEach, printTable, rtos, secondsFor } from './measure.mjs';

const SOURCE = fileURLToPath(new URL('workloads/bare-metal.c', import.meta.url));
const BUILDS = [
  { name: 'Integers, `-O0`', cpu: 'cortex-m3', machine: 'mps2-an385', level: '-O0', rounds: 30_000 },
  { name: 'Integers, `-O2`', cpu: 'cortex-m3', machine: 'mps2-an385', level: '-O2', rounds: 100_000 },
  { name: 'Floating point, `-O2`', cpu: 'cortex-m4f', machine: 'mps2-an386', level: '-O2', rounds: 50_000 },
];

function qemu(machine, elf) {
  const console = ['-chardev', 'stdio,id=out', '-semihosting-config', 'enable=on,chardev=out'];
  const flags = ['-M', machine, '-nic', 'none', '-display', 'none', ...console, '-kernel', elf];
  return execFileSync('qemu-system-arm', flags, { encoding: 'utf8', stdio: 'pipe' });
}

const ours = (elf, ...flags) => JSON.parse(rtos('run', elf, '--for', '1000s', '--json', ...flags)).console;

export function instructions(scratch) {
  const rows = BUILDS.map(({ name, cpu, machine, level, rounds }) => {
    const files = [rounds, 0].map((count) => {
      const elf = join(scratch, `${count}.elf`);
      rtos('build', SOURCE, '-o', elf, '--cpu', cpu, level, '-D', `ROUNDS=${count}`);
      return elf;
    });
    const runners = [(elf) => qemu(machine, elf), (elf) => ours(elf, '--bare'), ours];
    const checksums = runners.map((run) => run(files[0]));
    if (new Set(checksums).size > 1)
      throw new Error(`${name} gives different checksums: ${checksums.join(' ')}`);
    const seconds = leastOfEach(
      runners.flatMap((run) => files.map((elf) => () => secondsFor(() => run(elf)))),
    );
    return [
      name,
      ...runners.map((_, index) => `${(seconds[2 * index] - seconds[2 * index + 1]).toFixed(2)} s`),
    ];
  });
  printTable(['Program', 'QEMU', 'Bare', 'Observed'], rows);
}
