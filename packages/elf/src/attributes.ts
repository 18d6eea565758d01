import { Unusable } from './header';
import { Malformed, Reader } from './reader';
import { commentsOf, type Section, SHT } from './sections';

export type Architecture = 'v6-M' | 'v7-M' | 'v7E-M' | 'v8-M.base' | 'v8-M.main' | 'v8.1-M.main';

/** What the file was built for, from its Arm build attributes. */
export interface ArmAttributes {
  /** Undefined if the file does not say. */
  readonly architecture: Architecture | undefined;
  readonly cpuName: string | undefined;
  readonly fpu: 'none' | 'single' | 'double';
  readonly dsp: boolean;
  /** Whether floating-point arguments pass in the FPU's registers. */
  readonly hardFloatAbi: boolean;
}

const TAG = {
  File: 1,
  CPU_raw_name: 4,
  CPU_name: 5,
  CPU_arch: 6,
  CPU_arch_profile: 7,
  FP_arch: 10,
  ABI_HardFP_use: 27,
  ABI_VFP_args: 28,
  compatibility: 32,
  DSP_extension: 46,
} as const;

const ARCHITECTURES: Readonly<Record<number, Architecture>> = {
  10: 'v7-M',
  11: 'v6-M',
  12: 'v6-M',
  13: 'v7E-M',
  16: 'v8-M.base',
  17: 'v8-M.main',
  21: 'v8.1-M.main',
};

const FORMAT_VERSION = 0x41;
const MOST_TAGS = 128;

type Tags = Map<number, number | string>;

export function readAttributes(sections: readonly Section[]): ArmAttributes {
  const section = sections.find(({ type }) => type === SHT.ARM_ATTRIBUTES);
  if (!section) return fromKeilLinker(commentsOf(sections));
  const tags = readFileTags(section.bytes);
  const number = (tag: number): number => Number(tags.get(tag) ?? 0);
  const cpuName = tags.get(TAG.CPU_name)?.toString();

  const profile = String.fromCharCode(number(TAG.CPU_arch_profile));
  const architecture = ARCHITECTURES[number(TAG.CPU_arch)];
  if (profile === 'A' || profile === 'R')
    throw new Unusable(`is for Arm Cortex-${profile}, and only Cortex-M is modelled.`);
  if (!architecture && profile !== 'M' && number(TAG.CPU_arch) > 0)
    throw new Unusable(
      'is for a classic Arm core, and only Cortex-M is modelled. If it is meant for one, compile and link with -mcpu=cortex-m3 -mthumb, or the like.',
    );

  const singleOnly = number(TAG.ABI_HardFP_use) === 1;
  return {
    architecture,
    cpuName,
    fpu: number(TAG.FP_arch) === 0 ? 'none' : singleOnly ? 'single' : 'double',
    dsp: architecture === 'v7E-M' || number(TAG.DSP_extension) === 1,
    hardFloatAbi: number(TAG.ABI_VFP_args) === 1,
  };
}

const CORES: Readonly<Record<string, Architecture>> = {
  0: 'v6-M',
  1: 'v6-M',
  3: 'v7-M',
  4: 'v7E-M',
  7: 'v7E-M',
  23: 'v8-M.base',
  33: 'v8-M.main',
  55: 'v8.1-M.main',
  85: 'v8.1-M.main',
};

/** Keil's linker drops the attributes, but keeps its command line, with an option such as `--cpu=Cortex-M4.fp.sp`. */
function fromKeilLinker(comments: readonly string[]): ArmAttributes {
  const command = comments.find((text) => /^armlink /i.test(text)) ?? '';
  const [, cpuName, core = '', features = ''] = /--cpu[= ](Cortex-M(\d+))(\S*)/i.exec(command) ?? [];
  const [, fpuName = ''] = /--fpu[= ](\S+)/.exec(command) ?? [];
  const architecture = CORES[core];
  const fpuByDefault = Number(core) >= 33 && !/no_?fp/i.test(features);
  const hasFpu = fpuName ? /FPv\d/i.test(fpuName) : /\.fp/.test(features) || fpuByDefault;
  const double = /\.dp/.test(features) || /FPv5.D16/i.test(fpuName);
  return {
    architecture,
    cpuName,
    fpu: hasFpu ? (double ? 'double' : 'single') : 'none',
    dsp: architecture === 'v7E-M' || (Number(core) >= 33 && !/no_?dsp/i.test(features)),
    hardFloatAbi: hasFpu && !/^soft/i.test(fpuName),
  };
}

function readFileTags(bytes: Uint8Array): Tags {
  const tags: Tags = new Map();
  try {
    for (const vendors = new Reader(bytes); !vendors.atEnd;) {
      // Some linker scripts keep every object's attributes, one after another, each with its version byte.
      if (bytes[vendors.offset] === FORMAT_VERSION && bytes[vendors.offset + 4] === 0) vendors.skip(1);
      const scopes = vendors.part(vendors.u32() - 4);
      if (scopes.string() === 'aeabi') readScopes(scopes, tags);
    }
  } catch (error) {
    // The firmware runs without them.
    if (!(error instanceof Malformed)) throw error;
  }
  return tags;
}

function readScopes(scopes: Reader, tags: Tags): void {
  while (!scopes.atEnd) {
    const scope = scopes.u8();
    const list = scopes.part(scopes.u32() - 5);
    while (scope === TAG.File && !list.atEnd) {
      const tag = list.uleb();
      if (tag === TAG.compatibility) list.uleb();
      const value = holdsText(tag) ? list.string() : list.uleb();
      if (!tags.has(tag) && tag < MOST_TAGS) tags.set(tag, value);
    }
  }
}

function holdsText(tag: number): boolean {
  if (tag > TAG.compatibility) return tag % 2 === 1;
  return tag === TAG.CPU_raw_name || tag === TAG.CPU_name || tag === TAG.compatibility;
}
