import { showValue } from '../../core/checks/check.js';
import type { SundryError } from '../../core/errors/sundry-error.js';
import { decodeText } from '../../text/encoding/decode.js';
import type { Head, LogicalLine } from './content-line.js';
import { badByte, invalidVCard } from './errors.js';
import { Params, type Wanted } from './params.js';
import { asUtf8, bytesOf, NOT_ASCII } from './source.js';
import { splitUnescaped, trim, trimEnd, unescapeText } from './text.js';
import type { VCard, VCardExtras } from './types.js';

const CARETS: Readonly<Record<string, string>> = { '^n': '\n', "^'": '"', '^^': '^' };
const QUOTED_PRINTABLE = { name: 'ENCODING', pattern: /^\s*QUOTED-PRINTABLE\s*$/i };
const BITS = { name: 'ENCODING', pattern: /^[78]BIT$/i };
export const BASE64 = { name: 'ENCODING', pattern: /^(b|base64)$/i };
const NONE: readonly string[] = [];

/** What the lines of one card are read with. */
export interface CardContext {
  readonly version: VCard['version'];
  /** The encoding of what names no CHARSET and is not UTF-8. */
  readonly encoding: string;
  /** Where the errors go that do not stop the reading, if the caller takes them. */
  readonly faults: SundryError[] | undefined;
}

/** Turns the `=XX` of quoted-printable into bytes, one to a character. */
export const unquote = (text: string): string =>
  text.replace(/=([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));

/** Reads one line's value and parameters by the rules of its card's version. */
export class Property {
  readonly name: string;
  readonly version: VCard['version'];
  /** The parameters that nobody has taken. */
  params: Params;
  /** The value with its escapes. */
  value: string;
  private charset: string | undefined = undefined;
  private isQuotedPrintable = false;
  private hasBadByte = false;

  constructor(
    private readonly source: LogicalLine,
    private readonly head: Head,
    private readonly context: CardContext,
  ) {
    this.name = head.name;
    this.version = context.version;
    this.params = head.params;
    if (!head.isPlain) this.decodeParams();
    this.value = trimEnd(this.fromFileBytes(source.text.slice(head.length)));
  }

  /** Whether the value is written as versions 3.0 and 4.0 write it. */
  get isEscaped(): boolean {
    return this.version !== '2.1' && !this.isQuotedPrintable;
  }

  /** Removes some values of a parameter, and gives them. */
  take(wanted: Wanted): readonly string[] {
    if (!this.has(wanted)) return NONE;
    const { values, rest } = this.params.take(wanted);
    this.params = rest;
    return values;
  }

  /** Removes some values of a parameter, and says whether there were any. */
  takeIf(wanted: Wanted): boolean {
    return this.take(wanted).length > 0;
  }

  has(wanted: Wanted): boolean {
    return this.params.all.size > 0 && this.params.take(wanted).values.length > 0;
  }

  /** Gives an object the group, and the parameters that nobody has taken. */
  addExtras<Target extends VCardExtras>(target: Target): Target {
    if (this.head.group !== undefined) target.group = this.head.group;
    if (this.params.all.size > 0) target.params = this.params.toRecord();
    return target;
  }

  /** Makes a value in base64 the text that it stands for, and says whether it stands for any. */
  decodeBase64(): boolean {
    const digits = this.value.replace(/\s/g, '').replace(/==?$/, '');
    if (/[^A-Za-z\d+/]/.test(digits) || digits.length % 4 === 1) return false;
    const text = this.decode(atob(digits), true).replace(/\r\n?/g, '\n');
    if (/(?![\t\n])\p{Cc}/u.test(text)) return false;
    this.value = trimEnd(this.version === '2.1' ? text : text.replaceAll('\\', '\\\\'));
    return this.takeIf(BASE64);
  }

  /** The whole value, or a part of it, as text with all its spaces. */
  exact(escaped = this.value): string {
    if (this.isEscaped) return unescapeText(escaped);
    const isOld = this.version === '2.1';
    const bare = isOld && escaped.includes('\\') ? escaped.replaceAll('\\;', ';') : escaped;
    const text = this.isQuotedPrintable ? this.fromQuotedPrintable(bare) : bare;
    return isOld ? text : unescapeText(text);
  }

  /** The same without the spaces around it. */
  text(escaped = this.value): string {
    return escaped === '' ? '' : trim(this.exact(escaped));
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

  /** The text that some bytes, one to a character, stand for. */
  decode(binary: string, isQuoted: boolean, charset = this.charset): string {
    if (!NOT_ASCII.test(binary) && !/^utf-?(16|32)/i.test(charset ?? '')) return binary;
    // Valid UTF-8 is hardly ever chance, whatever a stale CHARSET says.
    const utf8 = NOT_ASCII.test(binary) ? asUtf8(binary) : undefined;
    if (utf8 !== undefined) return utf8;
    // A file saved again in a code page keeps its CHARSET=UTF-8, which is then wrong for bare bytes.
    const isStale = !isQuoted && /^utf-?8$/i.test(charset ?? '');
    const encoding = charset && !isStale ? charset : this.context.encoding;
    let decoded;
    try {
      decoded = decodeText(bytesOf(binary), { encoding });
    } catch {
      throw invalidVCard(this.source.line, `unknown CHARSET ${showValue(charset)}`);
    }
    if (decoded.badOffset !== undefined && !this.hasBadByte) {
      this.hasBadByte = true;
      this.context.faults?.push(badByte(this.source.line, decoded.encoding));
    }
    return decoded.text;
  }

  private decodeParams(): void {
    const params = new Map<string, string[]>();
    this.charset = this.params.all.get('CHARSET')?.[0];
    for (const [name, written] of this.params.all) {
      if (name === 'CHARSET') continue;
      const values = written.map((value) => {
        const text = this.fromFileBytes(value);
        return this.version === '4.0' ? text.replace(/\^[n'^]/g, (caret) => CARETS[caret]) : text;
      });
      // Only damage puts these in a name, and it could not be written with them.
      const plain = this.fromFileBytes(name).replace(/[;:="\p{Cc}\u2028\u2029]/gu, '-');
      params.set(plain.toUpperCase(), values);
    }
    this.params = new Params(params);
    this.isQuotedPrintable = this.takeIf(QUOTED_PRINTABLE);
    this.take(BITS);
  }

  private fromFileBytes(value: string): string {
    return this.source.isBytes && NOT_ASCII.test(value) ? this.decode(value, false) : value;
  }

  private fromQuotedPrintable(value: string): string {
    // Non-ASCII characters that were left bare are text already.
    const text = value.replace(/[^\x80-\uffff]+/g, (ascii) => this.decode(unquote(ascii), true));
    return text.replace(/\r\n?/g, '\n');
  }
}
