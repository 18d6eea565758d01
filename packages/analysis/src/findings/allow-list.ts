import { type AllowRule, parseAllowRule, type SourceLocation, type WarningCode } from '@rtos/core';

/** What one `allow` or `ignore` rule has done. */
export interface LeftOut {
  /** As it was written. */
  readonly rule: string;
  /** How often the warnings that it matches came. 0 means that the rule is of no use. */
  readonly count: number;
}

export interface Rule extends AllowRule {
  readonly text: string;
}

const LINE = /^(?:(.+):)?(\d+)$/;

/** The warnings that the design or the user has accepted. */
export class AllowList {
  readonly rules: Rule[] = [];

  add(text: string): void {
    if (!this.rules.some((rule) => rule.text === text)) this.rules.push({ text, ...parseAllowRule(text) });
  }

  forCode(code: WarningCode): readonly Rule[] {
    return this.rules.length === 0 ? this.rules : this.rules.filter((rule) => rule.code === code);
  }
}

export function namesLine({ about = '' }: Rule): boolean {
  return LINE.test(about);
}

/** A file is named by any end of its path. */
export function matches({ about }: Rule, names: readonly string[], source?: SourceLocation): boolean {
  if (about === undefined || names.includes(about)) return true;
  const [, file, line] = LINE.exec(about) ?? [];
  if (source === undefined || source.line !== Number(line)) return false;
  const withSlashes = (path: string): string => `/${path.replaceAll('\\', '/').replace(/^\.?\//, '')}`;
  return file === undefined || withSlashes(source.file).endsWith(withSlashes(file));
}
