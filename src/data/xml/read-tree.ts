import type { Bytes } from '../../core/values/bytes.js';
import { decodeXml, type XmlReadOptions } from './options.js';
import { XmlScanner, type XmlHandler } from './scanner.js';
import type { XmlElement, XmlNote, XmlSource, XmlTag } from './tree.js';

class TreeBuilder implements XmlHandler {
  readonly wantsSpace = true;
  root!: XmlElement;
  notes?: XmlNote[];
  private readonly path: XmlElement[] = [];
  private lastTagEnd = 0;

  constructor(private readonly source: XmlSource) {}

  open(tag: XmlTag, start: number, end: number): void {
    const parent = this.path.at(-1);
    const element: XmlElement = {
      name: tag.name,
      namespace: tag.namespace,
      prefix: tag.prefix,
      declarations: tag.declarations,
      scope: tag.scope,
      attributes: tag.attributes,
      line: tag.line,
      children: [],
      text: '',
      offset: parent?.text.length,
      span: undefined,
      notesBefore: this.takeNotes(),
    };
    if (start >= 0)
      element.span = { source: this.source, element, lead: this.lastTagEnd, start, end };
    this.lastTagEnd = end;
    if (parent) parent.children.push(element);
    else this.root = element;
    this.path.push(element);
  }

  close(end: number): void {
    const element = this.path.pop()!;
    if (element.span) element.span.end = end;
    if (this.notes) element.notesInside = this.takeNotes();
    this.lastTagEnd = end;
  }

  text(text: string): void {
    this.path[this.path.length - 1].text += text;
  }

  note(markup: string): void {
    (this.notes ??= []).push({ markup, offset: this.path.at(-1)?.text.length ?? 0 });
  }

  private takeNotes(): XmlNote[] | undefined {
    const { notes } = this;
    this.notes = undefined;
    return notes;
  }
}

/** Reads a whole document, and gives its root. */
export function readTree(
  action: string,
  input: string | Bytes,
  options: XmlReadOptions = {},
): XmlElement {
  const source: XmlSource = { text: decodeXml(action, input, options) };
  const builder = new TreeBuilder(source);
  const scanner = new XmlScanner(action, builder, options);
  scanner.end(source.text);
  source.doctype = scanner.doctype;
  builder.root.notesAfter = builder.notes;
  return builder.root;
}
