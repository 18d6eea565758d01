import { damaged, type Entry, FRAMING, type LineParser } from '../entry';
import { idOf } from '../fields';
import { type Span, Spans } from '../spans';

const RECORD =
  /(?<!\d)(\d{1,10}) bytes \(@ (0x[\da-f]{1,16})(?:, *(\w+))?\) allocated(?: CPU \d ccount (\w+))?/i;
const FREED = /(?:^|\s)freed(?: by\b|$)/;
const DUMP_START = /= Heap Trace: |\d allocations trace \(/;
const HOST_RECORD = /HEAP: (?:Allocated (\d{1,10})|Freed) bytes @ (0x[\da-f]{1,16})/;
const HOST_REPORT = /HEAP TRACE REPORT/;
const OVERFLOW = /Buffer has overflowed/;

interface DumpedBlock extends Span {
  readonly id: string;
  /** Such as "Internal". A dump may list only one kind of memory. */
  readonly memory: string;
  dump: number;
  isFreed: boolean;
}

/**
 * ESP-IDF's heap traces: what `heap_trace_dump` prints, and the text that its host-side tool makes.
 *
 * A dump says whether a block was freed, and not when. So it is freed as late as can be, when its memory is used again or
 * at the end, and the peak is never understated.
 */
export class EspIdfParser implements LineParser {
  private readonly live = new Spans<DumpedBlock>();
  private readonly listed = new Map<string, DumpedBlock>();
  private readonly lastDumpOf = new Map<string, number>();
  private latest: DumpedBlock | undefined = undefined;
  private dump: number = 0;
  private isInReport: boolean = false;

  parse(line: string): Entry[] {
    const record = line.includes('bytes (@') ? RECORD.exec(line) : null;
    if (record) return this.readRecord(record, FREED.test(line));
    if (this.latest && FREED.test(line)) this.latest.isFreed = true;
    else if (DUMP_START.test(line)) this.dump++;
    else if (HOST_REPORT.test(line)) this.isInReport = true;
    else if (OVERFLOW.test(line)) return [damaged('the trace buffer overflowed, so records are missing')];
    else if (line.includes('bytes (@')) return [damaged('it is not a whole ESP-IDF record')];
    else return this.readHostRecord(line);
    return [FRAMING];
  }

  finish(): Entry[] {
    return this.live.items.filter((block) => this.isGone(block)).map(({ id }) => ({ kind: 'free', id }));
  }

  private readRecord(
    [, bytes, address = '', memory = '', count]: RegExpExecArray,
    isFreed: boolean,
  ): Entry[] {
    const [id, size, start] = [idOf(address), Number(bytes), Number(address)];
    if (id === null) return [{ kind: 'allocate', id, size }];
    const { dump } = this;
    // It tells a block that a later dump lists again from a new one at its address.
    const stamp = `${id} ${size} ${count}`;
    this.lastDumpOf.set(memory, dump);
    const known = this.listed.get(stamp);
    if (known && known.dump < dump) {
      this.latest = Object.assign(known, { dump, isFreed });
      return [FRAMING];
    }
    const block = (this.latest = { start, end: start + size, id, memory, dump, isFreed });
    const gone = this.live.takeOverlapping(block).filter((other) => this.isGone(other));
    this.live.add(block);
    this.listed.set(stamp, block);
    return [...gone.map((other): Entry => ({ kind: 'free', id: other.id })), { kind: 'allocate', id, size }];
  }

  /** The report at the end lists the leaks a second time. */
  private readHostRecord(line: string): Entry[] {
    const [, bytes, address] = HOST_RECORD.exec(line) ?? [];
    if (address === undefined) return [];
    if (this.isInReport) return [FRAMING];
    const id = idOf(address);
    return [bytes === undefined ? { kind: 'free', id } : { kind: 'allocate', id, size: Number(bytes) }];
  }

  /** A trace of leaks leaves out what has been freed. */
  private isGone({ isFreed, dump, memory }: DumpedBlock): boolean {
    return isFreed || dump < (this.lastDumpOf.get(memory) ?? 0);
  }
}
