// Writes docs/reference from the doc comments of what @rtos/design exports. With --check, it fails if that is out of date.
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Application } from 'typedoc';

const root = resolve(import.meta.dirname, '../..');
const published = join(root, 'docs/reference');

async function generate(out) {
  const application = await Application.bootstrapWithPlugins({
    options: join(import.meta.dirname, 'typedoc.json'),
    out,
  });
  const project = await application.convert();
  if (project) await application.generateOutputs(project);
  if (!project || application.logger.hasErrors()) throw new Error('TypeDoc failed.');
}

function pagesIn(folder) {
  const files = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  const pages = files.filter((file) => statSync(join(folder, file)).isFile());
  return new Map(pages.map((file) => [file, readFileSync(join(folder, file), 'utf8')]));
}

async function check() {
  const scratch = mkdtempSync(join(tmpdir(), 'rtos-reference-'));
  try {
    await generate(scratch);
    const [fresh, kept] = [pagesIn(scratch), pagesIn(published)];
    const stale = [...new Set([...fresh.keys(), ...kept.keys()])].filter(
      (file) => fresh.get(file) !== kept.get(file),
    );
    if (stale.length === 0) return;
    console.error(`docs/reference is out of date in ${stale.join(', ')}. Run "npm run reference".`);
    process.exitCode = 1;
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

await (process.argv.includes('--check') ? check() : generate(published));
