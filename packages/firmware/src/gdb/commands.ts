import { formatTime, type Id } from '@rtos/core';
import { LR, PC, SP } from '../machine/architecture';
import type { Pause } from './debug-run';
import { fromHex, hexOf, hexOfText, MOST_PACKET_BYTES } from './packets';
import { describeRegisters, wordsOfRegister } from './registers';
import type { Watchpoint } from './stop-points';
import type { Target } from './target';
import type { Stop } from './time-travel';

const FEATURES = [
  `PacketSize=${MOST_PACKET_BYTES.toString(16)}`,
  ...['QStartNoAckMode', 'qXfer:features:read', 'qXfer:threads:read'].map((name) => `${name}+`),
  ...['swbreak', 'hwbreak', 'vContSupported', 'ReverseStep', 'ReverseContinue'].map((name) => `${name}+`),
].join(';');
const SIGNALS = { interrupted: '02', fault: '0b', other: '05' };
const ACCESSES: Readonly<Record<string, Watchpoint['access']>> = { 2: 'write', 3: 'read', 4: 'access' };
const WATCH_KEYS = { write: 'watch', read: 'rwatch', access: 'awatch' };
const STOP_KEYS: Readonly<Partial<Record<Stop['reason'], string>>> = {
  breakpoint: 'swbreak:;',
  beginning: 'replaylog:begin;',
  end: 'replaylog:end;',
};
const MOST_WATCHED_BYTES = 0x1_0000;
const [OK, FAILED, UNKNOWN] = ['OK', 'E01', ''];

type Answer = string | Promise<string>;

const number = (hex: string): number => parseInt(hex, 16);
const hexOfWords = (words: Uint32Array): string => hexOf(new Uint8Array(words.slice().buffer));
const verdict = (isDone: boolean): string => (isDone ? OK : FAILED);

/** Answers GDB's packets. Each pattern's groups are its handler's arguments. */
export class Commands {
  /** The one whose registers GDB means. 0 is the one that is running. */
  private thread: Id = 0;
  private lastStop: Stop = { reason: 'step' };

  private readonly handlers: readonly [RegExp, (...groups: string[]) => Answer][] = [
    [/^qSupported/, () => FEATURES],
    [/^qAttached/, () => '1'],
    [/^qC$/, () => `QC${this.target.travel.present.thread.toString(16)}`],
    [
      /^qXfer:features:read:target\.xml:(\w+),(\w+)$/,
      (from, length) => part(describeRegisters(this.target.travel.anyRun.machine.image.core), from, length),
    ],
    [
      /^qXfer:threads:read::(\w+),(\w+)$/,
      async (from, length) => part(await this.target.threads(), from, length),
    ],
    [/^qRcmd,(\w*)$/, (command) => this.monitor(new TextDecoder().decode(fromHex(command)))],
    [/^\?$/, () => this.stopReply(this.lastStop)],
    [/^Hg(-?\w+)$/, (thread) => this.choose(thread)],
    [/^Hc/, () => OK],
    [/^T(\w+)$/, async (thread) => verdict(await this.target.hasThread(number(thread)))],
    [/^g$/, () => this.readRegisters(0, Infinity)],
    [/^G((?:\w{8})+)$/, (hex) => this.writeRegisters(0, hex)],
    [
      /^p([\da-f]+)$/i,
      (register) =>
        this.readRegisters(wordsOfRegister(number(register)).first, wordsOfRegister(number(register)).count),
    ],
    [
      /^P([\da-f]+)=((?:\w{8})+)$/i,
      (register, hex) => this.writeRegisters(wordsOfRegister(number(register)).first, hex),
    ],
    [
      /^m([\da-f]+),([\da-f]+)$/i,
      async (address, length) =>
        hexOf(await this.target.read(number(address), Math.min(number(length), MOST_PACKET_BYTES / 2))) ||
        FAILED,
    ],
    [
      /^M([\da-f]+),\w+:([\da-f]*)$/i,
      async (address, hex) => verdict(await this.target.write(number(address), fromHex(hex))),
    ],
    [/^([Zz])[01],([\da-f]{1,8}),/, (verb, address) => this.setBreakpoint(verb === 'Z', number(address))],
    [
      /^([Zz])([234]),([\da-f]+),([\da-f]+)$/,
      (verb, type, address, size) =>
        this.setWatchpoint(verb === 'Z', {
          access: ACCESSES[type] ?? 'write',
          address: number(address),
          size: number(size),
        }),
    ],
    [/^vCont\?$/, () => 'vCont;c;C;s;S'],
    [/^vCont.*?;[sS]\w*(?::([\da-f]+))?/, (thread) => this.step(thread)],
    [/^(?:vCont;|c$|C\w\w$)/, () => this.resume(this.target.travel.forwards(undefined, this.pause))],
    [/^(?:s|S\w\w)$/, () => this.step('')],
    [/^bc$/, () => this.resume(this.target.travel.backwards(this.pause))],
    [/^bs$/, () => this.resume(this.target.travel.stepBack(this.pause))],
  ];

  constructor(
    private readonly target: Target,
    private readonly pause: Pause,
    /** Hears of each stop before GDB does. */
    private readonly onStop: (stop: Stop) => void,
  ) {}

  answer(packet: string): Answer {
    for (const [pattern, handler] of this.handlers) {
      const match = pattern.exec(packet);
      if (match) return handler(...match.slice(1).map((group) => group ?? ''));
    }
    return UNKNOWN;
  }

  private get chosenThread(): Id {
    return this.thread || this.target.travel.present.thread;
  }

  private choose(thread: string): string {
    this.thread = Math.max(0, number(thread) || 0);
    return OK;
  }

  private async readRegisters(first: number, count: number): Promise<string> {
    const words = await this.target.registers(this.chosenThread);
    return (words && hexOfWords(words.subarray(first, first + count))) || FAILED;
  }

  private async writeRegisters(first: number, hex: string): Promise<string> {
    return verdict(
      await this.target.writeRegisters(this.chosenThread, first, new Uint32Array(fromHex(hex).buffer)),
    );
  }

  private setBreakpoint(isSet: boolean, address: number): string {
    this.target.travel.points.breakpoints[isSet ? 'add' : 'delete'](address - (address % 2));
    return OK;
  }

  private setWatchpoint(isSet: boolean, watchpoint: Watchpoint): string {
    const { points, anyRun } = this.target.travel;
    const { address, size, access } = watchpoint;
    if (size < 1 || size > MOST_WATCHED_BYTES || !anyRun.machine.memory.kindAt(address, size)) return FAILED;
    const others = points.watchpoints.filter(
      (each) => each.address !== address || each.size !== size || each.access !== access,
    );
    points.watchpoints = isSet ? [...others, watchpoint] : others;
    return OK;
  }

  /** In the thread that a handler has interrupted, it is the handler that steps. */
  private step(thread: string): Promise<string> {
    const { travel } = this.target;
    const id = number(thread) || travel.present.thread;
    return this.resume(
      travel.forwards(id === travel.present.thread ? travel.present.context : id, this.pause),
    );
  }

  private async resume(running: Promise<Stop>): Promise<string> {
    this.lastStop = await running;
    this.thread = 0;
    this.onStop(this.lastStop);
    return this.stopReply(this.lastStop);
  }

  private stopReply(stop: Stop): string {
    const { present, anyRun } = this.target.travel;
    if (stop.reason === 'exit') return `W${hexOf([(anyRun.machine.exitCode ?? 0) & 0xff])}`;
    const signal =
      stop.reason === 'interrupted' || stop.reason === 'fault' ? SIGNALS[stop.reason] : SIGNALS.other;
    const cause =
      stop.reason === 'watchpoint'
        ? `${WATCH_KEYS[stop.watchpoint.access]}:${stop.watchpoint.address.toString(16)};`
        : (STOP_KEYS[stop.reason] ?? '');
    const registers = [SP, LR, PC].map(
      (index) => `${hexOf([index])}:${hexOfWords(present.registers.subarray(index, index + 1))};`,
    );
    return `T${signal}thread:${present.thread.toString(16)};${cause}${registers.join('')}`;
  }

  private async monitor(command: string): Promise<string> {
    const { travel } = this.target;
    if (/^reset\b/.test(command)) {
      await this.target.reset();
      this.lastStop = { reason: 'step' };
      return hexOfText('Back at reset. Type "maintenance flush register-cache" to see it.\n');
    }
    // Front ends send this as they attach.
    if (command === 'halt') return OK;
    if (command !== 'time') return hexOfText('The monitor commands are "time" and "reset".\n');
    const { cycles } = travel.present;
    return hexOfText(
      `${formatTime(cycles, travel.anyRun.system.settings.cpuClockHz)} (${cycles} cycles) since reset\n`,
    );
  }
}

function part(document: string, from: string, length: string): string {
  const end = number(from) + number(length);
  return (end < document.length ? 'm' : 'l') + document.slice(number(from), end);
}
