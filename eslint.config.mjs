export { default } from './tooling/lint/eslint.mjs';
