// A step of the build: runs one command, and keeps the bytecode of every function that it used.
import { writeFileSync } from 'node:fs';
import v8 from 'node:v8';
import { BYTECODE, compileMain, runMain } from './bundle';

// V8 takes bytecode only under the flags that it was saved under, and a command starts with none.
v8.setFlagsFromString = () => undefined;

const script = compileMain();
process.on('exit', () => writeFileSync(BYTECODE, script.createCachedData()));
runMain(script);
