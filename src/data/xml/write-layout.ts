// Writes a document that was read, so that only what has changed differs from the file.
import { endOfMarkup } from './entities.js';
import { firstBindings, startTag, type Bindings } from './start-tag.js';
import { isWhiteSpace, type XmlElement, type XmlSource, type XmlSpan } from './tree.js';
import { Writer, writeTree } from './write-tree.js';

/** The line break and indent at the end of some text, or nothing. */
function marginOf(text: string): string {
  let start = text.length;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  const lineEnd = /\r\n$|[\r\n]$/.exec(text.slice(Math.max(start - 2, 0), start))?.[0];
  return lineEnd ? lineEnd + text.slice(start) : '';
}

class LayoutWriter extends Writer {
  constructor(
    private readonly source: XmlSource,
    indent: string,
  ) {
    super(indent);
  }

  override element(element: XmlElement, outer: Bindings, margin: string): void {
    const span = this.spanOf(element);
    if (!span || !this.meansTheSame(span.element, outer))
      return super.element(element, outer, margin);
    const { text } = this.source;
    if (span.element === element) return void this.pieces.push(text.slice(span.start, span.end));

    const old = span.element;
    const fresh = startTag(element, outer);
    const oldTag = text
      .slice(span.start, endOfMarkup(text, span.start + 1, '>'))
      .replace(/\/?>$/, '');
    const isSameTag = fresh.tag === startTag(old, outer).tag;
    this.pieces.push(isSameTag ? oldTag : fresh.tag, '>');
    if (this.hasLayout(element, old)) this.children(element, span, fresh.bindings);
    else this.content(element, fresh.bindings, margin);
    this.pieces.push(`</${fresh.name}>`);
  }

  private spanOf({ span }: XmlElement): XmlSpan | undefined {
    return span?.source === this.source ? span : undefined;
  }

  /** Whether the prefixes that an element takes from above are bound as they were. */
  private meansTheSame({ scope, declarations = {} }: XmlElement, outer: Bindings): boolean {
    return scope!
      .prefixes()
      .every(
        (prefix) => Object.hasOwn(declarations, prefix) || scope!.get(prefix) === outer.get(prefix),
      );
  }

  /** Whether nothing but white space and notes stood, and stands, between an element's children. */
  private hasLayout(element: XmlElement, old: XmlElement): boolean {
    const hadLayout = old.children.length > 0 && isWhiteSpace(old.text);
    return (
      hadLayout &&
      element.text === '' &&
      !element.isVerbatim &&
      old.children.every(({ span }) => span)
    );
  }

  private children(element: XmlElement, span: XmlSpan, bindings: Bindings): void {
    const { text } = this.source;
    const leadOf = ({ lead, start }: XmlSpan) => text.slice(lead, start);
    const old = span.element.children;
    const margin = marginOf(leadOf(old[0].span!));
    for (const child of element.children) {
      const own = this.spanOf(child);
      if (own) this.pieces.push(leadOf(own));
      else
        this.pieces.push(...(child.notesBefore ?? []).map(({ markup }) => margin + markup), margin);
      this.element(child, bindings, margin);
    }
    this.pieces.push(text.slice(old.at(-1)!.span!.end, text.lastIndexOf('<', span.end - 1)));
  }
}

/** A whole document, to be saved as UTF-8. `indent` is for a file that does not show its own. */
export function writeInLayout(root: XmlElement, indent: string): string {
  if (!root.span) return writeTree(root, indent);
  const { source, start, end, element } = root.span;
  const { text } = source;
  const first = element.children[0]?.span;
  const margin = first ? marginOf(text.slice(first.lead, first.start)) : indent && `\n${indent}`;
  const step = margin.replace(/^[\r\n]+/, '');
  const writer = new LayoutWriter(source, step);
  writer.element(root, firstBindings(), margin.slice(0, margin.length - step.length));
  const prolog = text
    .slice(0, start)
    .replace(/^\s+(?=<\?xml\s)/, '')
    .replace(/(?<=^<\?xml\s[^>]*encoding\s*=\s*["'])(?!utf-8["'])[\w.-]+/i, 'UTF-8');
  return prolog + writer.result() + text.slice(end);
}
