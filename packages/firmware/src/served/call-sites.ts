// A call is cited by the user's line. That is the caller's, unless the caller is a library such as CMSIS-RTOS: then it lies
// further up the stack. Unwinding costs far more than a call does, so each way up is learnt once, as the places on the
// stack where its return addresses lie.
import { C_HEADERS } from '@rtos/c-api/calls';
import type { Address, SourceLocation } from '@rtos/core';
import type { ElfFile, Frame } from '@rtos/elf';
import { isUsersFile } from '../machine/backtrace';
import type { Machine } from '../machine/machine';
import type { CallGraph } from '../image/call-graph';

const MOST_LIBRARY_FRAMES = 6;
const [SP, LR, PC] = [13, 14, 15];
const BL_BYTES = 4;

export interface CallSite {
  readonly source: SourceLocation | undefined;
  /** The macro that the user wrote, where the file says. */
  readonly macro: string | undefined;
  /** In a library: how far above the call's stack pointer the next return address lies, and the sites behind it. */
  readonly callers: { readonly offsetBytes: number; readonly sites: Map<Address, CallSite> } | undefined;
}

/** The macros on each line, by `LINE FILE`, as `rtos build` noted them. */
export function macrosByLine(elf: ElfFile): Map<string, string[]> {
  const macros = new Map<string, string[]>();
  const text = new TextDecoder().decode(elf.section('.rtos.macros')?.bytes);
  for (const [, name = '', place = ''] of text.matchAll(/^(\w+) (.*)$/gm))
    macros.set(place, [...(macros.get(place) ?? []), name]);
  return macros;
}

/** The places from which one function is called. */
export class CallSites {
  /** For messages that come before the kernel has named the call: the function's only macro, or its plainest. */
  readonly usualName: string;
  private readonly sites = new Map<Address, CallSite>();
  private readonly macroNames: readonly string[];

  constructor(
    private readonly machine: Machine,
    private readonly file: {
      readonly callGraph: CallGraph;
      readonly macrosByLine: ReadonlyMap<string, readonly string[]>;
    },
    name: string,
    private readonly entry: Address,
  ) {
    this.macroNames = C_HEADERS.flatMap(({ macros }) =>
      macros.filter(({ target }) => target === name).map((macro) => macro.name),
    );
    this.usualName =
      (/Generic|SemaphoreTake|GiveFromISR|Recursive/.test(name) ? this.macroNames[0] : undefined) ?? name;
  }

  /** At the function's entry. */
  here(): CallSite {
    const { core, memory } = this.machine;
    const { lr } = core;
    let site = this.sites.get(lr) ?? this.learn(this.sites, lr, 0);
    for (let depth = 1; site.callers !== undefined; depth++) {
      const { offsetBytes, sites } = site.callers;
      const returnAddress = memory.peek(core.sp + offsetBytes) ?? 0;
      site = sites.get(returnAddress) ?? this.learn(sites, returnAddress, depth);
    }
    return site;
  }

  private learn(sites: Map<Address, CallSite>, returnAddress: Address, depth: number): CallSite {
    const address = depth === 0 ? this.callBefore(returnAddress) : returnAddress - 2;
    const sources = this.machine.elf.debug.callsAt(address).flatMap(({ source }) => source ?? []);
    const usersLine = sources.find(isUsersFile);
    const offsetBytes =
      usersLine || depth >= MOST_LIBRARY_FRAMES ? undefined : this.nextReturnAddressOffset(depth);
    const site = {
      source: usersLine ?? sources[0],
      macro: depth === 0 ? this.macroAt(sources[0]) : undefined,
      callers: offsetBytes === undefined ? undefined : { offsetBytes, sites: new Map() },
    };
    sites.set(returnAddress, site);
    return site;
  }

  /** A tail call leaves no return address of its own, but mostly the function that made it has only one. */
  private callBefore(returnAddress: Address): Address {
    const { callGraph } = this.file;
    const callee = callGraph.branchAt(returnAddress - 1 - BL_BYTES)?.to;
    const tailCalls = callGraph
      .callsOf(this.entry)
      .filter(({ isTailCall, from }) => isTailCall && (callee ?? from.address) === from.address);
    return callee !== this.entry && tailCalls.length === 1 && tailCalls[0]
      ? tailCalls[0].address
      : returnAddress - 2;
  }

  private macroAt(source: SourceLocation | undefined): string | undefined {
    const onLine = source && this.file.macrosByLine.get(`${source.line} ${source.file.split('/').at(-1)}`);
    const [macro, ...others] = new Set(onLine?.filter((name) => this.macroNames.includes(name)));
    // Two sends on one line may go to different kinds of object, and then the kernel's own names are the safer.
    return others.length === 0 ? macro : undefined;
  }

  private nextReturnAddressOffset(depth: number): number | undefined {
    const { core, memory, elf } = this.machine;
    const registers = core.r.slice();
    registers[PC] = (registers[LR] as number) - 1;
    let frame: Frame | undefined = { registers, isCaller: true };
    const places: Address[] = [];
    const readWord = (address: Address): number | undefined => (places.push(address), memory.peek(address));
    for (let level = 0; frame && level <= depth; level++) {
      places.length = 0;
      frame = elf.unwind(frame, readWord)?.caller;
    }
    const pc = frame?.registers[PC];
    if (pc === undefined || memory.kindAt(pc) === undefined) return undefined;
    const place = places.findLast((address) => memory.peek(address) === pc + 1);
    return place === undefined ? undefined : place - (registers[SP] as number);
  }
}
