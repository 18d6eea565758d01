// Loading the packages one file at a time would take longer than most runs, so they are bundled. The bundle is split at
// each `import()`, so a run reads only the code that it uses.
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';

const require = createRequire(join(process.cwd(), 'package.json'));
const inPackage = (name, file) => join(dirname(require.resolve(`${name}/package.json`)), file);

/** Each `NAME.worker.ts` is an entry of its own: `dist/NAME.worker.js`. */
const workers = readdirSync('src', { recursive: true })
  .filter((file) => file.endsWith('.worker.ts'))
  .map((file) => [basename(file, '.ts'), join('src', file)]);

/** Designs are offered all of RxJS. Were the packages to reach it through the same index, every run would load it all. */
const PARTS_OF_RXJS = {
  Observable: 'Observable',
  Subscription: 'Subscription',
  throwError: 'observable/throwError',
};
const slimRxjs = {
  name: 'slim-rxjs',
  setup(build) {
    build.onResolve({ filter: /^rxjs$/ }, ({ importer }) =>
      basename(importer) === 'own-packages.ts' ? undefined : { path: 'rxjs', namespace: 'slim' },
    );
    build.onLoad({ filter: /./, namespace: 'slim' }, () => ({
      contents: Object.entries(PARTS_OF_RXJS)
        .map(([name, file]) => `export { ${name} } from './${file}.js';`)
        .join('\n'),
      resolveDir: inPackage('rxjs', 'dist/esm/internal'),
    }));
  },
};

export default {
  entry: { rtos: 'src/rtos.ts', ...Object.fromEntries(workers) },
  format: 'esm',
  target: 'node20',
  splitting: true,
  clean: true,
  // The viewer's one page, which becomes `dist/index.html`.
  publicDir: '../viewer/dist',
  // Less to read at each start. Names stay, for stack traces.
  minifyWhitespace: true,
  silent: true,
  removeNodeProtocol: false,
  // For the libraries that are written as CommonJS.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module';\nconst require = requireFrom(import.meta.url);",
  },
  esbuildPlugins: [slimRxjs],
  esbuildOptions(options) {
    // Their module builds, from which what is not used can be dropped.
    options.alias = {
      rxjs: inPackage('rxjs', 'dist/esm/index.js'),
      yaml: inPackage('yaml', 'browser/index.js'),
    };
  },
};
