import { InputError } from '@rtos/core';
import { printable } from '@rtos/text';
import { designFile } from '../design/load';
import { EXIT, reportBadInput } from '../exit';
import { print, printError } from '../terminal/output';
import { shortPath } from '../terminal/paths';
import { openInBrowser } from './browser';
import { Inspection } from './inspection';
import type { ViewOptions } from './options';
import type { Failure, Outcome } from './outcome';
import { recordDesign } from './record';
import { ViewServer } from './server';
import { isTraceFile, readTraceFile, refuseDesignOptions } from './trace-file';
import { nextChange, withDependencies } from './watch';

/** Bad input at the start ends the command, as it does any other. Later it is shown in the page, to be mended. */
export async function view(name: string, { listen = 0, open, ...options }: ViewOptions): Promise<never> {
  const file = designFile(name);
  const isTrace = isTraceFile(file);
  if (isTrace) refuseDesignOptions(file, options);
  const inputs = [file, options.config, options.port, options.heap].filter((input) => input !== undefined);
  const load = async (signal: AbortSignal): Promise<Outcome> =>
    isTrace ? readTraceFile(file) : recordDesign(file, options, signal);
  // Leaving by `exit` lets a run in progress be cleaned up.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => process.exit(EXIT.ok));

  let change = nextChange(withDependencies(inputs, options.include));
  const first = await load(new AbortController().signal);
  if ('failure' in first) process.exit(reportFailure(first.failure));
  const server = new ViewServer(file, isTrace ? undefined : new Inspection(file, options));
  show(server, first);
  const url = await server.listen(listen);
  print(url);
  printError(printable(`Showing ${shortPath(name)}, and following its changes. Stop with Ctrl-C.`));
  if (open) openInBrowser(url);

  for (;;) {
    await change;
    change = nextChange(withDependencies(inputs, options.include));
    server.showBusy();
    const attempt = new AbortController();
    const outcome = await Promise.race([load(attempt.signal), change]);
    if (outcome) show(server, outcome);
    else attempt.abort();
  }
}

function reportFailure({ message, source, isOurs }: Failure): number {
  if (!isOurs) return reportBadInput(new InputError(message, source));
  printError(message);
  return EXIT.internalError;
}

function show(server: ViewServer, outcome: Outcome): void {
  if ('failure' in outcome) reportFailure(outcome.failure);
  else if (outcome.note) printError(`warning: ${outcome.note}`);
  server.show(outcome);
}
