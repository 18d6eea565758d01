import { readFileSync } from 'node:fs';
import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';

/** The packages are ESM only, as in the `esm-only` profile of are-the-types-wrong. */
const NOT_SUPPORTED = ['node10', 'node16-cjs'];

/** What is wrong with a tarball, as lines of text. */
export async function lintTarball(file) {
  const bytes = new Uint8Array(readFileSync(file));
  const { messages, pkg } = await publint({ pack: { tarball: bytes.buffer }, level: 'warning' });
  const problems = messages.map((message) => formatMessage(message, pkg));

  // The CLI is a command, and has nothing to import.
  if (!pkg.bin) {
    const analysis = await checkPackage(createPackageFromTarballData(bytes));
    const wrong = analysis.types ? analysis.problems : [{ kind: 'NoTypes' }];
    const relevant = wrong.filter(
      ({ resolutionKind, resolutionOption }) => !NOT_SUPPORTED.includes(resolutionKind ?? resolutionOption),
    );
    problems.push(...relevant.map((problem) => JSON.stringify(problem)));
  }
  return problems.map((problem) => `${pkg.name}: ${problem}`);
}
