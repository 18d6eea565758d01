import { useMemo } from 'react';
import { droppedSource } from '../session/firmware';
import { type Run, useRun } from '../session/store';
import { type Answer, useAnswer } from '../ui/use-answer';
import { highlight, type Token } from './highlight';

type Lines = readonly (readonly Token[])[];

const filesOf = new WeakMap<Run, Map<string, Promise<Lines | undefined>>>();

/** The coloured lines of one of the run's files. There are none if it cannot be had. */
export function useSource(file: string | undefined): Answer<Lines | undefined> {
  const run = useRun();
  return useAnswer(useMemo(() => (file === undefined ? undefined : () => linesOf(run, file)), [run, file]));
}

export async function textOf({ trace, sources, host }: Run, file: string): Promise<string | undefined> {
  return trace.sources.get(file) ?? sources?.get(file) ?? (await host?.source?.(file)) ?? droppedSource(file);
}

function linesOf(run: Run, file: string): Promise<Lines | undefined> {
  const files = filesOf.get(run) ?? new Map<string, Promise<Lines | undefined>>();
  const lines =
    files.get(file) ?? textOf(run, file).then((text) => (text === undefined ? text : highlight(file, text)));
  filesOf.set(run, files.set(file, lines));
  return lines;
}
