import { excerpt, type Warnings } from '../diagnostics';
import { isSettingName } from '../setting-names';
import type { Macro } from './macro';

const MACRO_PRAGMA = /^(push|pop)_macro\s*\(\s*"(\w+)"/;

/** The macros that are defined at this point of the reading. */
export class MacroTable {
  readonly byName = new Map<string, Macro>();
  private readonly pushed = new Map<string, (Macro | undefined)[]>();

  constructor(private readonly warnings: Warnings) {}

  define(macro: Macro): void {
    const { name, body, place } = macro;
    const earlier = this.byName.get(name);
    this.byName.set(name, macro);
    if (earlier?.place?.line === undefined || !isSettingName(name)) return;
    if (earlier.body.replace(/\s/g, '') === body.replace(/\s/g, '')) return;
    const where = `${earlier.place.file}:${earlier.place.line}`;
    this.warnings.add(
      'redefined',
      `${excerpt(name)} was already defined at ${where}. The later definition counts.`,
      place,
    );
  }

  /** Obeys `#pragma push_macro` and `pop_macro`, and passes over any other pragma. */
  pragma(text: string): void {
    const [, action, name] = MACRO_PRAGMA.exec(text) ?? [];
    if (name === undefined) return;
    const stack = this.pushed.get(name) ?? [];
    this.pushed.set(name, stack);
    if (action === 'push') stack.push(this.byName.get(name));
    else if (stack.length > 0) this.restore(name, stack.pop());
  }

  /** Sets or removes a definition without a word. */
  restore(name: string, macro: Macro | undefined): void {
    if (macro) this.byName.set(name, macro);
    else this.byName.delete(name);
  }
}
