// The CLI is one bundle, split so that each command loads only what it uses. Loading the packages one file at a time
// would take longer than most runs.
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';

const require = createRequire(join(process.cwd(), 'package.json'));
const inPackage = (name, file) => join(dirname(require.resolve(`${name}/package.json`)), file);

/** Each `NAME.worker.ts` is an entry of its own: `dist/NAME.worker.js`. */
const workers = readdirSync('src', { recursive: true })
  .filter((file) => file.endsWith('.worker.ts'))
  .map((file) => [basename(file, '.ts'), join('src', file)]);

export default {
  entry: { rtos: 'src/rtos.ts', ...Object.fromEntries(workers) },
  format: 'esm',
  target: 'node20',
  splitting: true,
  clean: true,
  // The viewer's one page, which becomes `dist/index.html`.
  publicDir: '../viewer/dist',
  silent: true,
  removeNodeProtocol: false,
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module';\nconst require = requireFrom(import.meta.url);",
  },
  esbuildOptions(options) {
    // Their module builds, from which what is not used can be dropped.
    options.alias = {
      rxjs: inPackage('rxjs', 'dist/esm/index.js'),
      yaml: inPackage('yaml', 'browser/index.js'),
    };
  },
};
