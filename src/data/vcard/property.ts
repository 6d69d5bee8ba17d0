import { showValue } from '../../core/checks/check.js';
import { decodeText } from '../../text/encoding/decode.js';
import type { ContentLine } from './content-line.js';
import { invalidVCard } from './errors.js';
import { asUtf8, bytesOf, NOT_ASCII } from './source.js';
import { splitUnescaped, trim, trimEnd, unescapeText } from './text.js';
import type { VCard, VCardExtras } from './types.js';

const CARETS: Readonly<Record<string, string>> = { '^n': '\n', "^'": '"', '^^': '^' };

/** How to decode what names no CHARSET and is not UTF-8. */
export interface Decoding {
  /** Whether the lines are still bytes, one to a character. */
  readonly isBytes: boolean;
  readonly encoding: string;
}

/** Turns the `=XX` of quoted-printable into bytes, one to a character. */
export const unquote = (text: string): string =>
  text.replace(/=([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));

/** Reads one line's value and parameters by the rules of its card's version. */
export class Property {
  readonly name: string;
  private readonly params: Map<string, string[]>;
  private readonly value: string;
  private readonly charset: string | undefined;
  private readonly isQuotedPrintable: boolean;

  constructor(
    private readonly content: ContentLine,
    readonly version: VCard['version'],
    private readonly decoding: Decoding,
  ) {
    this.name = content.name;
    this.params = new Map();
    this.charset = content.params.get('CHARSET')?.[0];
    for (const [name, written] of content.params) {
      if (name === 'CHARSET') continue;
      const values = written.map((value) => {
        const text = this.fromFileBytes(value);
        return version === '4.0' ? text.replace(/\^[n'^]/g, (caret) => CARETS[caret]) : text;
      });
      // Only damage puts these in a name, and it could not be written with them.
      const plain = this.fromFileBytes(name).replace(/[;:="\p{Cc}\u2028\u2029]/gu, '-');
      this.params.set(plain.toUpperCase(), values);
    }
    this.isQuotedPrintable = this.takeIf('ENCODING', /^QUOTED-PRINTABLE$/i);
    this.take('ENCODING', /^[78]BIT$/i);
    this.value = trimEnd(this.fromFileBytes(content.value));
  }

  /** Removes the values of a parameter that match, at most `count` of them, and gives them. */
  take(name: string, pattern = /(?:)/, count = Infinity): string[] {
    const taken: string[] = [];
    const left = this.params.get(name)?.filter((value) => {
      return !(taken.length < count && pattern.test(value) && taken.push(value));
    });
    if (left?.length) this.params.set(name, left);
    else this.params.delete(name);
    return taken;
  }

  /** Removes the values of a parameter that match, and says whether there were any. */
  takeIf(name: string, pattern: RegExp): boolean {
    return this.take(name, pattern).length > 0;
  }

  /** The group, and the parameters that nobody has taken. */
  extras(): VCardExtras {
    const { group } = this.content;
    const params = [...this.params].map(([name, all]) => [name, all.length === 1 ? all[0] : all]);
    return {
      ...(group !== undefined && { group }),
      ...(params.length > 0 && { params: Object.fromEntries(params) as VCardExtras['params'] }),
    };
  }

  /** The whole value, or a part of it, as text with all its spaces. */
  exact(escaped = this.value): string {
    const isOld = this.version === '2.1';
    const bare = isOld ? escaped.replaceAll('\\;', ';') : escaped;
    const text = this.isQuotedPrintable ? this.fromQuotedPrintable(bare) : bare;
    return isOld ? text : unescapeText(text);
  }

  /** The same without the spaces around it. */
  text(escaped?: string): string {
    return trim(this.exact(escaped));
  }

  /** The parts between bare separators, still escaped. */
  split(separator: string, escaped = this.value): string[] {
    return splitUnescaped(escaped, separator);
  }

  /** The items of a comma-separated list, still escaped. In version 2.1 a comma is ordinary. */
  items(escaped = this.value): string[] {
    return this.version === '2.1' ? [escaped] : this.split(',', escaped);
  }

  /** The texts of some items, without the empty ones. */
  list(items: string[]): string[] {
    return items.map((item) => this.text(item)).filter(Boolean);
  }

  private fromFileBytes(value: string): string {
    return this.decoding.isBytes && NOT_ASCII.test(value) ? this.decode(value, false) : value;
  }

  private fromQuotedPrintable(value: string): string {
    // Non-ASCII characters that were left bare are text already.
    const text = value.replace(/[^\x80-\uffff]+/g, (ascii) => this.decode(unquote(ascii), true));
    return text.replace(/\r\n?/g, '\n');
  }

  private decode(binary: string, isQuoted: boolean): string {
    const { charset } = this;
    if (!NOT_ASCII.test(binary) && !/^utf-?(16|32)/i.test(charset ?? '')) return binary;
    // Valid UTF-8 is hardly ever chance, whatever a stale CHARSET says.
    const utf8 = NOT_ASCII.test(binary) ? asUtf8(binary) : undefined;
    if (utf8 !== undefined) return utf8;
    // A file saved again in a code page keeps its CHARSET=UTF-8, which is then wrong for bare bytes.
    const isStale = !isQuoted && /^utf-?8$/i.test(charset ?? '');
    const encoding = charset && !isStale ? charset : this.decoding.encoding;
    try {
      return decodeText(bytesOf(binary), { encoding }).text;
    } catch {
      throw invalidVCard(this.content.line, `unknown CHARSET ${showValue(charset)}`);
    }
  }
}
