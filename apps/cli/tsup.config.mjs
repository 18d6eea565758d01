// Loading the packages one file at a time would take longer than most runs, so the commands are one bundle, `main.cjs`,
// which `rtos.js` starts. Worker threads have bundles of their own.
import { readdirSync, rmSync } from 'node:fs';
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

/** One other character would double the memory of the whole source. esbuild leaves those in regular expressions. */
const asciiOnly = {
  name: 'ascii-only',
  renderChunk: (code) => ({
    code: code.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
  }),
};

const shared = {
  target: 'node20',
  // Less to read at each start. Names stay, for stack traces.
  minifyWhitespace: true,
  silent: true,
  removeNodeProtocol: false,
  esbuildPlugins: [slimRxjs],
  esbuildOptions(options) {
    // Their module builds, from which what is not used can be dropped.
    options.alias = {
      rxjs: inPackage('rxjs', 'dist/esm/index.js'),
      yaml: inPackage('yaml', 'browser/index.js'),
    };
  },
};

// The builds run side by side, so none of them can be the one to clean.
rmSync('dist', { recursive: true, force: true });

export default [
  {
    ...shared,
    entry: { rtos: 'src/rtos.ts', 'keep-bytecode': 'src/launch/keep-bytecode.ts' },
    format: 'esm',
    splitting: false,
    // The viewer's one page, which becomes `dist/index.html`.
    publicDir: '../viewer/dist',
  },
  {
    ...shared,
    entry: { main: 'src/main.ts' },
    format: 'cjs',
    // The file is one function, which src/launch/bundle.ts calls.
    banner: { js: '(function (require, bundleUrl) {' },
    footer: { js: '})' },
    define: { 'import.meta.url': 'bundleUrl' },
    plugins: [asciiOnly],
  },
  {
    ...shared,
    entry: Object.fromEntries(workers),
    format: 'esm',
    splitting: true,
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module';\nconst require = requireFrom(import.meta.url);",
    },
  },
];
