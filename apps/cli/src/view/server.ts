import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename } from 'node:path';
import { InputError } from '@rtos/core';
import { readTrace } from '@rtos/trace';
import { shortPath } from '../terminal/paths';
import { addFilesIn, filesNamedBy, ProjectSources } from '../trace/sources';
import type { Inspection, Question } from './inspection';
import type { Failure, Outcome } from './outcome';
import { servedPage } from './page';

const LOOPBACK = '127.0.0.1';
/** Another site can point its own name at this address, but then that name is what the browser sends. */
const OWN_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

interface Status {
  readonly name: string;
  readonly isBusy: boolean;
  /** Differs for each good trace. */
  readonly version?: string;
  readonly canRerun: boolean;
  readonly note?: string;
  readonly failure?: Failure;
}

/** Serves the page, the last good trace, and a stream of status. The only files that it reads are sources which that run names. */
export class ViewServer {
  private readonly page: string = servedPage();
  private readonly listeners = new Set<ServerResponse>();
  private trace: Uint8Array = new Uint8Array();
  private named: Set<string> | undefined = undefined;
  private readonly sources: ProjectSources;
  private status: Status;

  /** A trace comes with no `inspection`. */
  constructor(
    file: string,
    private readonly inspection: Inspection | undefined,
  ) {
    this.sources = new ProjectSources(file);
    this.status = { name: basename(file), isBusy: true, canRerun: inspection !== undefined };
  }

  /** Gives the page's address. */
  async listen(port: number): Promise<string> {
    const server = createServer((request, response) => this.answer(request, response)).listen(port, LOOPBACK);
    await once(server, 'listening').catch(({ code, message }: NodeJS.ErrnoException) => {
      const reason =
        code === 'EADDRINUSE' ? 'it is in use' : code === 'EACCES' ? 'permission is denied' : message;
      throw new InputError(`Cannot serve on port ${port}: ${reason}. Give another with --listen.`);
    });
    return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  }

  showBusy(): void {
    this.announce({ isBusy: true });
  }

  show(outcome: Outcome): void {
    if ('failure' in outcome) {
      const { message, source } = outcome.failure;
      return this.announce({
        isBusy: false,
        failure: { message, source: source && { ...source, file: shortPath(source.file) } },
      });
    }
    this.inspection?.stop();
    this.trace = outcome.bytes;
    this.named = outcome.files && new Set(outcome.files);
    this.announce({ isBusy: false, version: randomUUID(), note: outcome.note, failure: undefined });
  }

  private sourceOf(name: string): string | undefined {
    this.named ??= filesNamedBy(readTrace(this.trace));
    return this.named.has(name) ? this.sources.read(name) : undefined;
  }

  private async inspect(about: Question['about'], query: string | undefined): Promise<string> {
    const instant = instantIn(query);
    const reply = instant && (await this.inspection?.ask({ about, instant }));
    if (!reply || 'failure' in reply)
      return JSON.stringify({ failure: reply?.failure ?? 'That cannot be asked of this run.' });
    if (this.named) addFilesIn(JSON.parse(reply.json) as object, this.named);
    return `{"answer":${reply.json}}`;
  }

  private announce(changes: Partial<Status>): void {
    this.status = { ...this.status, ...changes };
    for (const listener of this.listeners) this.tell(listener);
  }

  private tell(listener: ServerResponse): void {
    listener.write(`data: ${JSON.stringify(this.status)}\n\n`);
  }

  private answer({ method, url = '', headers }: IncomingMessage, response: ServerResponse): void {
    const begin = (code: number, type: string): ServerResponse =>
      response.writeHead(code, { ...HEADERS, 'Content-Type': type });
    if (!OWN_HOST.test(headers.host ?? ''))
      return void begin(403, 'text/plain').end(`Use ${LOOPBACK} or localhost.\n`);
    if (method !== 'GET') return void begin(405, 'text/plain').end('Only GET is served.\n');

    const [path, query] = url.split('?');
    switch (path) {
      case '/':
        return void begin(200, 'text/html; charset=utf-8').end(this.page);
      case '/trace':
        return void begin(200, 'application/octet-stream').end(this.trace);
      case '/source': {
        const text = this.sourceOf(new URLSearchParams(query).get('file') ?? '');
        return void begin(text === undefined ? 204 : 200, 'text/plain; charset=utf-8').end(text);
      }
      case '/machine':
      case '/profile':
        return void this.inspect(path === '/machine' ? 'machine' : 'profile', query).then((json) =>
          begin(200, 'application/json').end(json),
        );
      case '/status':
        this.listeners.add(response.on('close', () => this.listeners.delete(response)));
        return this.tell(begin(200, 'text/event-stream'));
      default:
        return void begin(404, 'text/plain').end('There is no such page.\n');
    }
  }
}

function instantIn(query: string | undefined): Question['instant'] | undefined {
  try {
    const instant = JSON.parse(new URLSearchParams(query).get('instant') ?? '') as Question['instant'];
    return Number.isSafeInteger(instant.at) && instant.at >= 0 ? instant : undefined;
  } catch {
    return undefined;
  }
}
