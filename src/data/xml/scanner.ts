// Reads XML with namespaces, in chunks. Schemas and their documents need what saxes does not give:
// entities that hold markup, the place of each tag, and several times its speed.
import { limitExceeded } from '../../core/checks/limit.js';
import { setOwn } from '../../core/values/record.js';
import { Entities, endOfMarkup, normalizeLineEnds } from './entities.js';
import { Lines } from './lines.js';
import { NameTable, type WrittenName } from './name-table.js';
import { LOCAL_NAME, XMLNS_NAMESPACE, XML_NAMESPACE, expandedName, interned } from './names.js';
import { limitsOf, type XmlLimits, type XmlReadOptions } from './options.js';
import { Scope } from './scope.js';
import { invalidXml } from './syntax.js';
import type { XmlAttribute, XmlSource, XmlTag } from './tree.js';

/** Is told of a document's parts. `start` and `end` are indexes in the chunk, or -1 in an entity. */
export interface XmlHandler {
  /** Whether text that is only white space is of use at this point. */
  readonly wantsSpace: boolean;
  open(tag: XmlTag, start: number, end: number): void;
  close(end: number): void;
  text(text: string): void;
  note?(markup: string): void;
}

const BANG = 0x21;
const SLASH = 0x2f;
const LESS = 0x3c;
const EQUALS = 0x3d;
const GREATER = 0x3e;
const QUESTION = 0x3f;
const NO_ATTRIBUTES: readonly XmlAttribute[] = [];
// eslint-disable-next-line no-control-regex -- These are what XML forbids.
const SUSPECT = /[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]/g;
const XML_DECLARATION =
  /^<\?xml\s+version\s*=\s*(["'])(1\.\d+)\1(\s+encoding\s*=\s*(["'])[A-Za-z][\w.-]*\4)?(\s+standalone\s*=\s*(["'])(yes|no)\6)?\s*\?>$/;

interface WrittenAttribute {
  readonly name: WrittenName;
  readonly value: string;
}

function skipSpace(text: string, from: number): number {
  let at = from;
  // No other control character gets this far.
  while (at < text.length && text.charCodeAt(at) <= 0x20) at++;
  return at;
}

export class XmlScanner {
  doctype: XmlSource['doctype'];
  private readonly limits: XmlLimits;
  private readonly entities: Entities;
  private readonly names = new NameTable();
  private readonly lines = new Lines();
  private readonly open: WrittenName[] = [];
  private readonly scopes = [new Scope()];
  private phase: 'start' | 'declared' | 'root' = 'start';
  private buffer = '';
  /** Where the part that is being read starts. In an entity, it stays at the text that names it. */
  private at = 0;
  /** Inside an entity, the depth at which it began. */
  private floor = -1;
  private waiting: string[] = [];
  private waitingLength = 0;

  constructor(
    private readonly action: string,
    private readonly handler: XmlHandler,
    options: XmlReadOptions,
  ) {
    this.limits = limitsOf(action, options);
    this.entities = new Entities(action, this.limits.maxEntityText, (reason) => this.fail(reason));
  }

  write(chunk: string): void {
    this.waiting.push(chunk);
    this.waitingLength += chunk.length;
    const unread = this.buffer.length - this.at;
    // A part that is longer than a chunk is tried again only when the text has doubled.
    if (this.waitingLength >= unread) this.readWaiting(false);
    const { maxBytes: limit } = this.limits;
    if (this.buffer.length - this.at > limit) {
      const what = `the value or tag at line ${this.lines.lineAt(this.at)}`;
      throw limitExceeded(this.action, { what, option: 'maxBytes', limit });
    }
  }

  end(chunk = ''): void {
    this.waiting.push(chunk);
    this.readWaiting(true);
    if (this.open.length > 0) this.fail(`<${this.open.at(-1)!.written}> is not closed`);
    if (this.phase !== 'root') this.fail('there is no root element');
  }

  private fail(reason: string, at = this.at): never {
    throw invalidXml(this.action, this.lines.placeAt(this.floor < 0 ? at : this.at), reason);
  }

  private readWaiting(isLast: boolean): void {
    const rest = this.buffer.slice(this.at);
    const text = (rest ? [rest, ...this.waiting] : this.waiting).join('');
    this.lines.moveTo(text, this.at);
    [this.buffer, this.at, this.waiting, this.waitingLength] = [text, 0, [], 0];
    // No tag or text holds a <, so those that start before the last one are whole.
    const limit = isLast ? text.length : text.lastIndexOf('<');
    this.checkCharacters(text, limit);
    this.scan(text, limit);
    if (isLast && this.at < limit) this.fail('a comment, section or declaration is not closed');
  }

  private checkCharacters(text: string, limit: number): void {
    for (SUSPECT.lastIndex = 0; SUSPECT.test(text) && SUSPECT.lastIndex <= limit;) {
      const at = SUSPECT.lastIndex++ - 1;
      const code = text.codePointAt(at)!;
      if (code > 0xffff) continue;
      this.fail(`U+${code.toString(16).toUpperCase().padStart(4, '0')} is no character of XML`, at);
    }
  }

  /** Reads the parts that start before a limit, and gives the end of the last that is whole. */
  private scan(text: string, limit: number): number {
    let at = 0;
    while (at < limit) {
      let end;
      if (text.charCodeAt(at) !== LESS) end = this.text(text, at);
      else {
        const next = text.charCodeAt(at + 1);
        if (next === SLASH) end = this.endTag(text, at);
        else if (next === BANG) end = this.section(text, at);
        else if (next === QUESTION) end = this.instruction(text, at);
        else end = this.startTag(text, at);
      }
      if (end < 0) break;
      at = end;
      if (this.floor < 0) this.at = end;
    }
    return at;
  }

  private text(text: string, start: number): number {
    const first = skipSpace(text, start);
    const isSpace = first === text.length || text.charCodeAt(first) === LESS;
    if (isSpace && (!this.handler.wantsSpace || this.open.length === 0)) return first;
    if (this.open.length === 0) this.fail('there is text outside the root element', first);
    const found = text.indexOf('<', first);
    const end = found < 0 ? text.length : found;
    const written = text.slice(start, end);
    if (/[&\r\]]/.test(written)) this.escapedText(written);
    else this.handler.text(written);
    return end;
  }

  private escapedText(written: string): void {
    if (written.includes(']]>')) this.fail('text holds ]]>; write it as ]]&gt;');
    this.entities.split(
      this.withLineFeeds(written),
      (piece) => this.handler.text(piece),
      (content) => this.entity(content),
    );
  }

  /** A return in an entity was written as a reference, and so it stays. */
  private withLineFeeds(text: string): string {
    return this.floor < 0 ? normalizeLineEnds(text) : text;
  }

  private entity(content: string): void {
    const outer = this.floor;
    this.floor = this.open.length;
    if (this.scan(content, content.length) < content.length || this.open.length > this.floor)
      this.fail('an entity does not close what it opens');
    this.floor = outer;
  }

  private name(text: string, at: number): WrittenName {
    const name = this.names.read(text, at);
    if (typeof name !== 'string') return name;
    if (at >= text.length) this.fail('a tag is not closed', at);
    return this.fail(name ? `${name.slice(0, 60)} is not an XML name` : 'a name is missing', at);
  }

  private namespaceOf(name: WrittenName, scope: Scope): string {
    if (name.scope !== scope) {
      name.namespace =
        scope.get(name.prefix) ?? this.fail(`the prefix of ${name.written} is not declared`);
      name.scope = scope;
    }
    return name.namespace;
  }

  private startTag(text: string, start: number): number {
    const { open, scopes } = this;
    const name = this.name(text, start + 1);
    let at = start + 1 + name.written.length;
    let written: WrittenAttribute[] | undefined;
    while (text.charCodeAt(at) !== GREATER && !text.startsWith('/>', at)) {
      const next = skipSpace(text, at);
      if (next === at) this.fail(`<${name.written}> needs a space or its > here`, at);
      const code = text.charCodeAt(next);
      at = code === GREATER || code === SLASH ? next : this.attribute(text, next, (written ??= []));
    }
    const isEmpty = text.charCodeAt(at) === SLASH;
    const end = at + (isEmpty ? 2 : 1);
    const isInEntity = this.floor >= 0;

    const declarations = written && this.declarationsIn(written);
    const scope = declarations ? new Scope(declarations, scopes[open.length]) : scopes[open.length];
    const tag = {
      name: name.name,
      namespace: this.namespaceOf(name, scope),
      prefix: name.prefix,
      declarations,
      scope,
      attributes: written ? this.attributesIn(written, scope) : NO_ATTRIBUTES,
      line: this.lines.lineAt(isInEntity ? this.at : at),
    };
    if (open.length === 0) {
      if (this.phase === 'root') this.fail('there is a second root element');
      this.phase = 'root';
    } else if (open.length >= this.limits.maxDepth) {
      const what = `the nesting at line ${tag.line}`;
      throw limitExceeded(this.action, { what, option: 'maxDepth', limit: this.limits.maxDepth });
    }
    this.handler.open(tag, isInEntity ? -1 : start, isInEntity ? -1 : end);
    if (isEmpty) this.handler.close(isInEntity ? -1 : end);
    else scopes[open.push(name)] = scope;
    return end;
  }

  private attribute(text: string, start: number, written: WrittenAttribute[]): number {
    const name = this.name(text, start);
    const equals = skipSpace(text, start + name.written.length);
    const opening = skipSpace(text, equals + 1);
    const quote = text[opening];
    const isQuoted = text.charCodeAt(equals) === EQUALS && (quote === '"' || quote === "'");
    if (!isQuoted) this.fail(`${name.written} needs a value in quotes`, start);
    const end = text.indexOf(quote, opening + 1);
    const value = text.slice(opening + 1, end < 0 ? text.length : end);
    const isPlain = end >= 0 && !/[&<\t\n\r]/.test(value);
    if (!isPlain && (end < 0 || value.includes('<')))
      this.fail(`the value of ${name.written} is not closed, or holds a <`, start);
    written.push({
      name,
      value: isPlain ? value : this.entities.attributeValue(this.withLineFeeds(value)),
    });
    return end + 1;
  }

  private declarationsIn(written: WrittenAttribute[]): Record<string, string> | undefined {
    let declarations: Record<string, string> | undefined;
    for (let i = 0; i < written.length; i++) {
      const { name, value } = written[i];
      if ((name.prefix || name.name) !== 'xmlns') continue;
      const prefix = name.prefix && name.name;
      const namespace = interned(value.trim());
      const isReserved = prefix === 'xmlns' || namespace === XMLNS_NAMESPACE;
      if (
        isReserved ||
        (prefix === 'xml') !== (namespace === XML_NAMESPACE) ||
        (prefix && !namespace)
      )
        this.fail(`${name.written} cannot be "${namespace}"`);
      if (Object.hasOwn((declarations ??= {}), prefix)) this.fail(`${name.written} is given twice`);
      setOwn(declarations, prefix, namespace);
    }
    return declarations;
  }

  private attributesIn(written: WrittenAttribute[], scope: Scope): XmlAttribute[] {
    const attributes = [];
    const seen = written.length > 1 ? new Set<string>() : undefined;
    for (let i = 0; i < written.length; i++) {
      const { name: each, value } = written[i];
      const { name, prefix } = each;
      if ((prefix || name) === 'xmlns') continue;
      const attribute = { name, namespace: prefix && this.namespaceOf(each, scope), prefix, value };
      attributes.push(attribute);
      if (seen && seen.add(prefix ? expandedName(attribute) : name).size < attributes.length)
        this.fail(`${each.written} is given twice`);
    }
    return attributes;
  }

  private endTag(text: string, start: number): number {
    if (this.open.length <= Math.max(this.floor, 0)) this.fail('an end tag closes nothing');
    const { written } = this.open.pop()!;
    const after = start + 2 + written.length;
    const end = skipSpace(text, after);
    if (text.charCodeAt(end) !== GREATER || text.slice(start + 2, after) !== written)
      this.fail(`the end tag must be </${written}>`);
    this.handler.close(this.floor < 0 ? end + 1 : -1);
    return end + 1;
  }

  /** Reads what starts with `<!`. */
  private section(text: string, start: number): number {
    if (text.startsWith('<!--', start)) {
      const end = text.indexOf('--', start + 4);
      if (end < 0 || end + 2 === text.length) return -1;
      if (text[end + 2] !== '>') this.fail('a comment holds --', end);
      this.handler.note?.(this.withLineFeeds(text.slice(start, end + 3)));
      return end + 3;
    }
    if (text.startsWith('<![CDATA[', start) && this.open.length > 0) {
      const end = text.indexOf(']]>', start);
      if (end < 0) return -1;
      this.handler.text(this.withLineFeeds(text.slice(start + 9, end)));
      return end + 3;
    }
    if (this.phase === 'start' && text.startsWith('<!DOCTYPE', start))
      return this.readDoctype(text, start);
    return this.fail('<! starts nothing that can stand here');
  }

  private readDoctype(text: string, start: number): number {
    const head = endOfMarkup(text, start, '[>');
    const hasSubset = text[head - 1] === '[';
    const subsetEnd = hasSubset ? endOfMarkup(text, head, ']') : head;
    const end = hasSubset && subsetEnd >= 0 ? skipSpace(text, subsetEnd) + 1 : subsetEnd;
    if (end < 0 || end > text.length) return -1;
    if (text[end - 1] !== '>') this.fail('a faulty DOCTYPE');
    if (hasSubset) this.entities.readSubset(normalizeLineEnds(text.slice(head, subsetEnd - 1)));
    const { unparsed } = this.entities;
    if (unparsed.size > 0) this.doctype = { markup: text.slice(start, end), unparsed };
    this.phase = 'declared';
    return end;
  }

  private instruction(text: string, start: number): number {
    const end = text.indexOf('?>', start + 2);
    if (end < 0) return -1;
    const markup = text.slice(start, end + 2);
    const [target] = markup.slice(2, -2).split(/[ \t\r\n]/, 1);
    if (!LOCAL_NAME.test(target)) this.fail('a processing instruction needs a name');
    if (target.toLowerCase() !== 'xml') this.handler.note?.(this.withLineFeeds(markup));
    else {
      // One that is not at the very start harms nothing: editors and templates leave blank lines.
      const version = XML_DECLARATION.exec(markup)?.[2] ?? this.fail('a faulty XML declaration');
      if (this.phase === 'start') this.entities.allowsControls = version === '1.1';
    }
    return end + 2;
  }
}
