// References, and the entities that a DOCTYPE declares. Nothing outside the document is ever read.
import { limitExceeded } from '../../core/checks/limit.js';
import { NOT_XML } from '../../core/syntax/markup.js';
import { LOCAL_NAME } from './names.js';

const PREDEFINED = /* @__PURE__ */ new Map([
  ['lt', '<'],
  ['gt', '>'],
  ['amp', '&'],
  ['quot', '"'],
  ['apos', "'"],
]);
const DEEPEST_NESTING = 40;
const DECLARATION =
  /^<!ENTITY\s+(%\s+)?([^\s"']+)\s+(?:"([^"]*)"|'([^']*)'|(?:SYSTEM|PUBLIC)\s.*?(\sNDATA\s+[^\s"']+)?)\s*>$/s;

export const normalizeLineEnds = (text: string): string =>
  text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;

/** The end of the first of some characters that is outside quotes and comments, or -1. */
export function endOfMarkup(text: string, from: number, closers: string): number {
  const mark = /["'[\]>]|<!--|<\?/g;
  for (mark.lastIndex = from; ;) {
    const found = mark.exec(text)?.[0];
    if (!found) return -1;
    if (closers.includes(found)) return mark.lastIndex;
    if ('[]>'.includes(found)) continue;
    const closer = found === '<!--' ? '-->' : found === '<?' ? '?>' : found;
    const end = text.indexOf(closer, mark.lastIndex);
    if (end < 0) return -1;
    mark.lastIndex = end + closer.length;
  }
}

export class Entities {
  /** The names of those that stand for files which are not XML. */
  readonly unparsed = new Set<string>();
  /** XML 1.1 allows references to control characters. */
  allowsControls = false;
  /** The text of each, or `undefined` for an external one. A parameter entity's name starts with %. */
  private readonly declared = new Map<string, string | undefined>();
  private readonly open = new Set<string>();
  private expanded = 0;

  constructor(
    private readonly action: string,
    private readonly limit: number,
    private readonly fail: (reason: string) => never,
  ) {}

  /** Reads what stands between the brackets of a DOCTYPE. Only its entities are used. */
  readSubset(subset: string): void {
    const start =
      /\s*(?:%([^\s;]+);|<!--[^]*?-->|<\?[^]*?\?>|(<!(?:ENTITY|ELEMENT|ATTLIST|NOTATION)\s)|$)/y;
    while (start.lastIndex < subset.length) {
      const [, parameter, opener] = start.exec(subset) ?? this.fail('a faulty DOCTYPE');
      if (parameter && this.declared.get(`%${parameter}`) !== undefined) {
        this.expand(`%${parameter}`, (text) => this.readSubset(text));
      } else if (opener) {
        const end = endOfMarkup(subset, start.lastIndex, '>');
        if (end < 0) this.fail('a faulty DOCTYPE');
        if (opener.startsWith('<!ENTITY'))
          this.declare(opener + subset.slice(start.lastIndex, end));
        start.lastIndex = end;
      }
    }
  }

  /** Gives each piece of some text to `onText`, and the text of each declared entity to `onEntity`. */
  split(text: string, onText: (text: string) => void, onEntity: (text: string) => void): void {
    let done = 0;
    let plain = '';
    for (let at = text.indexOf('&'); at >= 0; at = text.indexOf('&', done)) {
      const end = text.indexOf(';', at);
      const name = end < 0 ? '' : text.slice(at + 1, end);
      const character = name[0] === '#' ? this.character(name) : PREDEFINED.get(name);
      plain += text.slice(done, at) + (character ?? '');
      done = end + 1;
      if (character) continue;
      if (!LOCAL_NAME.test(name)) this.fail('an & that starts no reference; write it as &amp;');
      if (plain) onText(plain);
      plain = '';
      this.expand(name, onEntity);
    }
    plain += text.slice(done);
    if (plain) onText(plain);
  }

  /** The value of an attribute, from what stands between its quotes. */
  attributeValue(written: string): string {
    let value = '';
    const add = (text: string) => {
      if (text.includes('<')) this.fail('a < in the value of an attribute');
      this.split(text.replace(/[\t\n\r]/g, ' '), (piece) => (value += piece), add);
    };
    add(written);
    return value;
  }

  private declare(markup: string): void {
    const [, isParameter, name, double, single, isUnparsed] =
      DECLARATION.exec(markup) ?? this.fail('a faulty declaration of an entity');
    const key = isParameter ? `%${name}` : name;
    if (this.declared.has(key)) return;
    if (isUnparsed) this.unparsed.add(name);
    const text = (double ?? single)?.replace(/&(#\w*);/g, (_, code: string) =>
      this.character(code),
    );
    this.declared.set(key, text);
  }

  private character(reference: string): string {
    const code = /^#(\d+|x[\da-fA-F]+)$/.test(reference) ? Number(`0${reference.slice(1)}`) : 0;
    const character = String.fromCodePoint(code <= 0x10ffff ? code : 0);
    const isAllowed = !NOT_XML.test(character) || (this.allowsControls && code > 0 && code < 32);
    return isAllowed ? character : this.fail(`&${reference.slice(0, 20)}; is no character of XML`);
  }

  private expand(name: string, read: (text: string) => void): void {
    const text = this.declared.get(name);
    if (text === undefined) {
      this.fail(
        this.declared.has(name)
          ? `the entity ${name} is external, and those are never expanded`
          : `the entity ${name} is not declared in the document`,
      );
    }
    if (this.open.has(name)) this.fail(`the entity ${name} holds itself`);
    if (this.open.size >= DEEPEST_NESTING)
      this.fail(`entities nested over ${DEEPEST_NESTING} deep`);
    this.expanded += text.length;
    if (this.expanded > this.limit) {
      const what = 'the text that entities expand to';
      throw limitExceeded(this.action, { what, option: 'maxEntityText', limit: this.limit });
    }
    this.open.add(name);
    read(text);
    this.open.delete(name);
  }
}
