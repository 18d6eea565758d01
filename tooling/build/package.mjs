// The tsup set-up of every package. Its entry points are the ones that its manifest exports.
import { readFileSync } from 'node:fs';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const sourceOf = (built) => built.replace('./dist/', 'src/').replace(/\.js$/, '.ts');

export default {
  entry: Object.values(exports).flatMap((target) => (target.default ? [sourceOf(target.default)] : [])),
  format: 'esm',
  target: 'es2022',
  external: [/^@rtos\//],
  clean: true,
  silent: true,
};
