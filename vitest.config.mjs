export { default } from './tooling/test/vitest.mjs';
