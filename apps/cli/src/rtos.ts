#!/usr/bin/env node
import { CommanderError } from 'commander';
import { EXIT, reportBadInput } from './exit';
import { buildProgram } from './program';

buildProgram()
  .parseAsync()
  .catch((error: unknown) => {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.badInput;
    else process.exitCode = reportBadInput(error);
  });
