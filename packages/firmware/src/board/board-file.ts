import { type Address, InputError } from '@rtos/core';
import { type DataType, readElf } from '@rtos/elf';

import {
  type BoardFile,
  type BoardHost,
  type FirmwareSymbols,
  type FirmwareType,
  readBoardFile,
  type RegisterEntry,
} from '@rtos/scenario';
import { checkBudgets } from '../budgets/budgets';
import type { Firmware } from '../firmware';
import { Image } from '../image/image';
import { contains } from '../image/memory-map';
import type { FirmwareOptions } from '../load';
import { type Board, registerProblem } from './board';
import { loadWithBoard, withChanges } from './define-board';
import { findFunctions, findLine, functionNames, functionsNamed, lineNamed } from './lookup';
import type { Masks } from './options';
import { numberNamed } from './watch';

/**
 * Reads a board file: a scenario that has `firmware: PATH`. `readFirmware` is given that path as it is written. Bad input
 * is an `InputError` with the file and the line.
 *
 * @example readBoard(readFileSync('board.yaml'), 'board.yaml', (path) => readFileSync(path));
 */
export function readBoard(
  content: Uint8Array | string,
  file: string,
  readFirmware: (path: string) => Uint8Array,
  options: FirmwareOptions = {},
): Firmware {
  const boardFile = readBoardFile(content, file);
  const { spec, problems, settings, allow } = boardFile;
  const firmware = problems.origin.blaming(['firmware'], () => readFirmware(spec.firmware));
  const image = new Image(readElf(firmware, spec.firmware), spec.firmware);
  const { watch = [] } = options;
  checkNames(boardFile, image);
  const code = boardFile.compile(symbolsOf(image), watch);

  const written = {
    firmware,
    file: spec.firmware,
    kernel: spec.kernel,
    settings,
    duration: spec.duration ?? spec.cycles,
    allow,
    budgets: spec.budgets ?? undefined,
  };
  const loaded = loadWithBoard(
    withChanges(written, { ...options, watch: watch.filter((name) => !code.watches(name)) }),
    (board) => {
      for (const [name, { flags, ...times }] of entriesOf(spec.interrupts))
        board.interrupt(name, { ...times, flags: flags && masksOf(flags) });
      for (const [address, entry] of entriesOf(spec.registers).sort(([a], [b]) => Number(a) - Number(b)))
        wire(board, Number(address), entry);
      for (const [name, deadline] of entriesOf(spec.deadlines)) board.deadline(name, deadline);
      for (const [name, body] of code.start(hostOf(board))) board.replace(name, body);
    },
  );
  return { ...loaded, check: code.check };
}

const entriesOf = <Value>(map: Readonly<Record<string, Value>> | null | undefined): [string, Value][] =>
  Object.entries(map ?? {});

const masksOf = (masks: Readonly<Record<string, number | string>>): Masks =>
  Object.fromEntries(entriesOf(masks).map(([address, mask]) => [Number(address), Number(mask)]));

function wire(board: Board, address: Address, entry: RegisterEntry): void {
  if (typeof entry !== 'object' || Array.isArray(entry))
    return board.pin(address, [entry].flat().map(Number));
  const { value, mask, receive, ready = {}, empty = {}, interrupt, at, every } = entry;
  if (receive === undefined)
    return board.pin(address, [value].flat().map(Number), mask === undefined ? undefined : Number(mask));
  const text = typeof receive === 'string' ? receive : receive.map(Number);
  board.receive(address, { text, ready: masksOf(ready), empty: masksOf(empty), interrupt, at, every });
}

function checkNames({ spec, problems }: BoardFile, image: Image): void {
  const checkRegisters = (path: PropertyKey[], masks: object | null | undefined): void => {
    for (const key of Object.keys(masks ?? {})) {
      const address = /^(0x[\da-f]+|\d+)$/i.test(key) ? Number(key) : undefined;
      const problem =
        address === undefined
          ? `"${key}" is no address. A register goes by its address, such as 0x40004424.`
          : registerProblem(address, image.banks.find((bank) => contains(bank, address))?.kind);
      if (problem) problems.add([...path, key], problem);
    }
  };
  for (const [name, { flags }] of entriesOf(spec.interrupts)) {
    problems.attempt(['interrupts', name], () => lineNamed(image, name));
    checkRegisters(['interrupts', name, 'flags'], flags);
  }
  checkBudgets(
    spec.budgets ?? {},
    (name) => functionsNamed(image, name),
    (path, check) => problems.attempt(['budgets', ...path], check),
  );
  checkRegisters(['registers'], spec.registers);
  for (const [key, entry] of entriesOf(spec.registers)) {
    if (typeof entry !== 'object' || Array.isArray(entry)) continue;
    const { interrupt, ready, empty } = entry;
    if (interrupt !== undefined)
      problems.attempt(['registers', key, 'interrupt'], () => lineNamed(image, interrupt));
    checkRegisters(['registers', key, 'ready'], ready);
    checkRegisters(['registers', key, 'empty'], empty);
  }
}

function symbolsOf(image: Image): FirmwareSymbols {
  const { elf } = image;
  const typeOf = ({ kind, sizeBytes, signed, name, target }: DataType): FirmwareType => ({
    kind:
      kind === 'pointer' && (target?.sizeBytes ?? 0) > 1
        ? 'pointer'
        : /^(TickType_t|portTickType)$/.test(name)
          ? 'ticks'
          : kind === 'float'
            ? 'float'
            : 'integer',
    bits: 8 * Math.min(sizeBytes || 4, 8),
    signed: signed === true || kind === 'float',
  });
  return {
    functionNames: () => functionNames(image),
    requireFunction: (name) => void functionsNamed(image, name),
    describeFunction(name) {
      const [entry] = findFunctions(image, name);
      if (entry === undefined) return undefined;
      const description = elf.debug.functionAt(entry);
      const { returns } = description ?? {};
      return {
        parameters: description?.parameters.map((each) => ({ name: each.name, type: typeOf(each.type) })),
        result: returns && returns.kind !== 'void' ? typeOf(returns) : undefined,
      };
    },
    addressOf: (name) => elf.symbols.named(name)?.address,
    typeOfVariable(name) {
      try {
        return typeOf(numberNamed(elf, name).type);
      } catch (error) {
        if (error instanceof InputError) return undefined;
        throw error;
      }
    },
    findLine: (name) => findLine(image, name),
  };
}

function hostOf(board: Board): BoardHost {
  const { machine, rtos } = board;
  return {
    rtos,
    memory: machine.memory,
    call: (name, args) => board.call(name, ...args),
    raiseAfter: (handler, least, most) => board.raiseAfter(handler, least, most),
    variable: (name) => Number(board.variable(name)),
    setVariable: (name, value) => board.setVariable(name, value),
  };
}
