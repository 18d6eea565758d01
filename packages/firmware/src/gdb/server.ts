import type { Cycles, Finding } from '@rtos/core';
import type { System } from '@rtos/system';
import { Commands } from './commands';
import { bytesOf, framed, hexOfText, PacketReader } from './packets';
import { Target } from './target';

/** What serving GDB takes from outside. */
export interface GdbHost {
  /** A fresh system at reset. Each must run as the last did. */
  createRun(): System;
  /** Where time ends. By default it does not. */
  readonly endAt?: Cycles;
  send(bytes: Uint8Array): void;
  /** Resolves once the host has had a turn to pass on what GDB sent. */
  breathe(): Promise<void>;
  /** The firmware's console. */
  printed(text: string): void;
  /** Words a fault or a warning, which GDB then shows. */
  describe(finding: Finding): string;
}

/** One connection of GDB's remote protocol, over any transport. The firmware waits at reset. */
export class GdbSession {
  /** Resolves when GDB detaches or kills the program, or on `close`. */
  readonly ended: Promise<void>;
  private readonly reader = new PacketReader();
  private readonly commands: Commands;
  /** Packets are answered in order, and one may take long. */
  private work: Promise<void>;
  private end!: () => void;
  private fail!: (error: unknown) => void;
  private lastReply: string = '';
  private acknowledges: boolean = true;
  private isInterrupted: boolean = false;
  private isClosed: boolean = false;
  private news: Finding[] = [];

  constructor(private readonly host: GdbHost) {
    this.ended = new Promise((resolve, reject) => ([this.end, this.fail] = [resolve, reject]));
    const breathe = (): Promise<boolean> => host.breathe().then(() => !this.isClosed);
    const target = new Target(() => host.createRun(), host.endAt ?? Number.MAX_SAFE_INTEGER, breathe, {
      printed: (text) => host.printed(text),
      warned: (finding) => this.news.push(finding),
    });
    const pause = async (): Promise<boolean> => {
      this.showNews();
      return (await breathe()) && !this.isInterrupted;
    };
    this.commands = new Commands(target, pause, ({ reason }) => {
      const { fault } = target.travel.anyRun.system;
      if (reason === 'fault' && fault) this.news.push(fault);
      this.showNews();
    });
    this.work = target.reset().catch(this.fail);
  }

  receive(bytes: Uint8Array): void {
    for (const received of this.reader.read(bytes)) {
      if (received.kind === 'interrupt') this.isInterrupted = true;
      else if (received.kind === 'resend') this.send(this.lastReply);
      else if (this.acknowledges) this.send(received.kind === 'packet' ? '+' : '-');
      if (received.kind !== 'packet') continue;
      // An interrupt that came too late for one command is not meant for the next.
      this.isInterrupted = false;
      this.work = this.work.then(() => this.serve(received.data)).catch(this.fail);
    }
  }

  /** The connection is gone. */
  close(): void {
    this.isClosed = true;
    this.end();
  }

  private async serve(packet: string): Promise<void> {
    if (this.isClosed) return;
    if (packet === 'QStartNoAckMode') {
      this.acknowledges = false;
      return this.reply('OK');
    }
    if (!/^(k$|D|vKill)/.test(packet)) return this.reply(await this.commands.answer(packet));
    if (packet !== 'k') this.reply('OK');
    this.close();
  }

  /** GDB takes text only while it waits for a stop. */
  private showNews(): void {
    for (const finding of this.news.splice(0))
      for (const line of this.host.describe(finding).split('\n')) this.reply(`O${hexOfText(`${line}\n`)}`);
  }

  private reply(data: string): void {
    this.send((this.lastReply = framed(data)));
  }

  private send(text: string): void {
    if (!this.isClosed) this.host.send(bytesOf(text));
  }
}
