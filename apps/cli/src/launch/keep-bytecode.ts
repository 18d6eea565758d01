// A step of the build: runs one command, and keeps the bytecode of every function that it used.
import { writeFileSync } from 'node:fs';
import v8 from 'node:v8';
import { BYTECODE, compileMain, runMain } from './bundle';

const setFlags = v8.setFlagsFromString;
const script = compileMain();

// Code that got as far as V8's baseline compiler here would be profiled from its first call in every later run, set-up and
// all, and be optimised the worse for it.
setFlags('--no-sparkplug');
// V8 takes bytecode only under the flags that it was saved under, so none may stay changed.
v8.setFlagsFromString = () => undefined;
process.on('exit', () => {
  setFlags('--sparkplug');
  writeFileSync(BYTECODE, script.createCachedData());
});
runMain(script);
