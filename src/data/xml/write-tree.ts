import { escapeAttribute, escapeText } from '../../core/syntax/markup.js';
import { XML_NAMESPACE, type XmlAttribute, type XmlElement } from './tree.js';

type Scope = ReadonlyMap<string, string>;

const qualified = (prefix: string, name: string): string => (prefix ? `${prefix}:${name}` : name);

interface StartTag {
  readonly name: string;
  readonly tag: string;
  readonly scope: Scope;
}

/** The start tag of most elements: nothing but a name whose namespace is in scope. */
function plainTag(element: XmlElement, scope: Scope): StartTag | undefined {
  const { attributes, declarations, namespace, prefix = '' } = element;
  if (attributes.length > 0 || declarations || scope.get(prefix) !== namespace) return undefined;
  const name = qualified(prefix, element.name);
  return { name, tag: `<${name}`, scope };
}

/** The start tag without its end, which declares whatever namespace is not in scope. */
function startTag(element: XmlElement, outer: Scope): StartTag {
  let scope = outer;
  let declared: Map<string, string> | undefined;
  const declare = (prefix: string, namespace: string) => {
    (declared ??= new Map()).set(prefix, namespace);
    if (scope === outer) scope = new Map(outer);
    (scope as Map<string, string>).set(prefix, namespace);
  };
  const prefixOf = ({ namespace, prefix }: XmlElement | XmlAttribute, isAttribute: boolean) => {
    if (prefix !== undefined && scope.get(prefix) === namespace) return prefix;
    if (prefix === undefined) {
      for (const [known, uri] of scope)
        if (uri === namespace && (known || !isAttribute)) return known;
    }
    let fresh = prefix ?? '';
    for (let n = 1; isAttribute && (!fresh || scope.has(fresh)); n++) fresh = `ns${n}`;
    declare(fresh, namespace);
    return fresh;
  };

  for (const prefix in element.declarations) declare(prefix, element.declarations[prefix]);
  const name = qualified(prefixOf(element, false), element.name);
  let attributes = '';
  for (const attribute of element.attributes) {
    const prefix = attribute.namespace && prefixOf(attribute, true);
    attributes += ` ${qualified(prefix, attribute.name)}="${escapeAttribute(attribute.value)}"`;
  }
  let tag = `<${name}`;
  for (const [prefix, uri] of declared ?? []) {
    tag += ` xmlns${prefix && `:${prefix}`}="${escapeAttribute(uri)}"`;
  }
  return { name, tag: tag + attributes, scope };
}

/** Collects markup in blocks, since millions of joined strings keep the garbage collector busy. */
class Writer {
  private readonly blocks: string[] = [];
  private readonly pieces: string[] = [];

  constructor(private readonly indent: string) {}

  /** `margin` is the line break and indent that stand before the element, or nothing. */
  element(element: XmlElement, outer: Scope, margin: string): void {
    const { pieces } = this;
    const { text, children, notesInside } = element;
    const { name, tag, scope } = plainTag(element, outer) ?? startTag(element, outer);
    if (children.length === 0 && !notesInside) {
      pieces.push(text ? `${tag}>${escapeText(text)}</${name}>` : `${tag}/>`);
      return;
    }
    const isLaidOut = margin !== '' && text === '' && children.length > 0 && !element.isVerbatim;
    const inner = isLaidOut ? margin + this.indent : '';
    let written = 0;
    pieces.push(tag, '>');
    for (const child of children) {
      const offset = Math.min(child.offset ?? Infinity, text.length);
      if (offset > written) pieces.push(escapeText(text.slice(written, (written = offset))));
      for (const note of child.notesBefore ?? []) pieces.push(inner, note);
      pieces.push(inner);
      this.element(child, scope, inner);
    }
    if (written < text.length) pieces.push(escapeText(text.slice(written)));
    for (const note of notesInside ?? []) pieces.push(inner, note);
    pieces.push(isLaidOut ? margin : '', `</${name}>`);
    if (pieces.length > 4096) this.blocks.push(pieces.splice(0).join(''));
  }

  result(): string {
    return this.blocks.join('') + this.pieces.join('');
  }
}

/** One element as XML that stands alone. Without `indent` no white space is added. */
export function writeElement(element: XmlElement, indent = ''): string {
  const writer = new Writer(indent);
  writer.element(
    element,
    new Map([
      ['', ''],
      ['xml', XML_NAMESPACE],
    ]),
    indent && '\n',
  );
  return writer.result();
}

/** A whole document, to be saved as UTF-8. */
export function writeTree(root: XmlElement, indent: string): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    ...(root.notesBefore ?? []),
    writeElement(root, indent),
    ...(root.notesAfter ?? []),
    '',
  ].join('\n');
}
