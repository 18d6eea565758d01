// The tsup set-up of every package.
import { entryPointsOf } from './entry-points.mjs';

export default {
  entry: entryPointsOf('.'),
  format: 'esm',
  target: 'es2022',
  external: [/^@rtos\//],
  removeNodeProtocol: false,
  // The declarations have a build of their own.
  clean: ['!**/*.d.ts'],
  silent: true,
};
