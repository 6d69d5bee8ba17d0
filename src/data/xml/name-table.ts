import { interned, splitName } from './names.js';
import type { Scope } from './scope.js';

/** A name as a tag has it. */
export interface WrittenName {
  readonly written: string;
  readonly prefix: string;
  readonly name: string;
  /** The scope that it was last looked up in, and the namespace that it had there. */
  scope: Scope | undefined;
  namespace: string;
}

const SLOTS = 4096;

const endsName = (code: number): boolean =>
  code <= 0x20 || code === 0x2f || (code >= 0x3c && code <= 0x3e);

/** Reads names. A document has few, so each is checked and cut out of the text only once. */
export class NameTable {
  private readonly slots = new Map<number, WrittenName>();

  /** The name that starts at an index, or else what stands there in its place. */
  read(text: string, start: number): WrittenName | string {
    let hash = 0;
    let end = start;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code < 0x3f && endsName(code)) break;
      hash = (Math.imul(hash, 31) + code) & 0x3fffffff;
    }
    const written = text.slice(start, end);
    const known = this.slots.get(hash);
    if (known?.written === written) return known;
    const parts = splitName(written);
    if (!parts) return written;
    if (this.slots.size >= SLOTS) this.slots.clear();
    const name = {
      written: interned(written),
      prefix: interned(parts.prefix),
      name: interned(parts.name),
      scope: undefined,
      namespace: '',
    };
    this.slots.set(hash, name);
    return name;
  }
}
