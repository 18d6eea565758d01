#!/usr/bin/env node
import { CommanderError } from 'commander';
import { EXIT, reportBadInput } from './exit';
import { buildProgram } from './program';

// An observer's error comes this way, after the run, and so does one in a timer or a server.
process.on('uncaughtException', async (error) => {
  const { reportUncaught } = await import('./uncaught');
  process.exit(reportUncaught(error));
});

buildProgram()
  .parseAsync()
  .catch((error: unknown) => {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.badInput;
    else process.exitCode = reportBadInput(error);
  });
